/** Other clocks, the NIC's among them, related to {@link System#nanoTime}. */
package org.taktbus.linux.clock;
