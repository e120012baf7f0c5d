package org.taktbus.rapienet.ar;

/** The counters of a run. */
public enum ArCounter {
    BAD_FRAMES,
    FOREIGN_FRAMES,
    ROLE_VIOLATIONS,
    REPEATED_FRAMES,
    LOST_MESSAGES,
    LATE_REPLIES,
    TIMEOUTS,
    REFUSED_MESSAGES
}
