/** Type 21 in {@code network.toml}. */
package org.taktbus.rapienet.files;
