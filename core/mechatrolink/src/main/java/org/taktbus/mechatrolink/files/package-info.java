/** Type 24's keys of network.toml. */
package org.taktbus.mechatrolink.files;
