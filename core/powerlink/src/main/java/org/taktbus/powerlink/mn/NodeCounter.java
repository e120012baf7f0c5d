package org.taktbus.powerlink.mn;

/** The managing node's counters for one node. */
enum NodeCounter {
    /** Polls answered in time. */
    PRES_RECEIVED,
    /** Polls not answered in time. */
    PRES_LOST,
    /** Those of them that were answered afterwards. */
    PRES_LATE,
    /** Answers that were too short for the mapping, or had another version. */
    PRES_INVALID,
    STATUS_LOST,
    ERRORS_SIGNALLED,
    CONFIGURATION_DOWNLOADS
}
