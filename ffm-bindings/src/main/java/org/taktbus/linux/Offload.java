package org.taktbus.linux;

/** How much a link is to rely on a feature that not every NIC has. The link's description says what is in force. */
public enum Offload {
    /** It is not used. */
    OFF,
    /** It is used if it is there; if not, a warning event says why. */
    PREFERRED,
    /** The link refuses to open without it. */
    REQUIRED
}
