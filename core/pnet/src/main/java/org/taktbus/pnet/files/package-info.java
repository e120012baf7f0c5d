/** P-NET in {@code network.toml}. */
package org.taktbus.pnet.files;
