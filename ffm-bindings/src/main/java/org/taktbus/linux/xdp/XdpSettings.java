package org.taktbus.linux.xdp;

import java.util.OptionalInt;

/**
 * How to open an AF_XDP link.
 *
 * @param driver whether the filter may run in the driver
 * @param generic whether it may run after the driver, if not in it
 * @param zeroCopy whether the NIC may use the frame memory directly
 * @param copy whether the kernel may copy frames, if not that
 * @param queue the one queue to use
 */
public record XdpSettings(boolean driver, boolean generic, boolean zeroCopy, boolean copy, OptionalInt queue) {}
