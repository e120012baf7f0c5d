package org.taktbus.mechatrolink.link;

/** Counters of the data link. */
enum LinkCounter {
    FOREIGN_FRAMES,
    MALFORMED_FRAMES,
    /** Repeated, overtaken, or too late for their cycle. */
    STALE_FRAMES,
    /** From a second C1 master. */
    RIVAL_FRAMES,
    WRONG_SIZE_PDUS,
    SEGMENTS_REPEATED
}
