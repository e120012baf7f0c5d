/** {@code takt soak}: a long run with faults, to show that memory stays flat and that the network always recovers. */
package org.taktbus.cli.soak;
