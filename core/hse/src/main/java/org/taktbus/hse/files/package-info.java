/** HSE's keys of {@code network.toml}. */
package org.taktbus.hse.files;
