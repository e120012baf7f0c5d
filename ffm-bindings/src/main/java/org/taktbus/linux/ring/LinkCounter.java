package org.taktbus.linux.ring;

/** What a link counts. */
public enum LinkCounter {
    /** Frames that were committed and not sent. */
    TRANSMIT_DROPPED,
    /** Frames that came while the receive ring was full. */
    RECEIVE_DROPPED,
    /** Frames that were too long or damaged. */
    RECEIVE_INVALID
}
