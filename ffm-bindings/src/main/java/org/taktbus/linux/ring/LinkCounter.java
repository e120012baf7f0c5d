package org.taktbus.linux.ring;

/** What a link counts. */
public enum LinkCounter {
    /** Frames that were committed and not sent. */
    TRANSMIT_DROPPED,
    /** Frames that came while the receive ring was full. */
    RECEIVE_DROPPED,
    /** Frames that were too long or damaged, and so were not delivered. */
    RECEIVE_INVALID,
    /** Frames that the NIC itself discarded as damaged or of an illegal length. */
    RECEIVE_DAMAGED,
    /** Collisions while sending. */
    COLLISIONS,
    /** Frames whose launch time had passed: ETF drops them, and AF_XDP sends them at once. */
    LAUNCH_LATE,
    /** Frames whose timestamp shows that they left before their launch time. */
    LAUNCH_EARLY,
    /** First frames of a cycle that got their timestamp. */
    TIMESTAMPS,
    /** Those that got none before the next cycle. */
    TIMESTAMPS_MISSING
}
