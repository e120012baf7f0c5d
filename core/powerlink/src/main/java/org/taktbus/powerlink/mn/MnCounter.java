package org.taktbus.powerlink.mn;

/** The managing node's counters. */
enum MnCounter {
    /** Cycles that were still polling when the next was due. */
    CYCLES_EXCEEDED,
    /** Cycles left out or cut short because the link took no frame. */
    CYCLES_BLOCKED,
    /** Frames that are shorter than they announce. */
    BAD_FRAMES,
    /** Frames from a second managing node, and PRes that nobody asked for. */
    FRAMES_UNEXPECTED,
    NMT_REQUESTS_REFUSED,
    /** Vendor frames that the listener was too slow for. */
    MESSAGES_DROPPED
}
