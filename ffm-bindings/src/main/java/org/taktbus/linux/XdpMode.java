package org.taktbus.linux;

/** How an AF_XDP link reaches the NIC. A mode other than {@link #AUTO} is required: the link refuses to open without it. */
public enum XdpMode {
    /** The first of the other modes that the driver offers. The link's description says which. */
    AUTO,
    /** The NIC reads and writes our rings' memory itself. */
    ZERO_COPY,
    /** The driver runs our filter, and the kernel copies each frame once. */
    DRIVER,
    /** The kernel runs our filter after the driver. Every interface offers it. */
    GENERIC
}
