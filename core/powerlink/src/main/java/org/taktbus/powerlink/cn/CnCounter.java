package org.taktbus.powerlink.cn;

/** What a station of controlled nodes counts. Each node's own counts are in its dictionary too, from 1C0Ah. */
enum CnCounter {
    /** POWERLINK frames that were too short for what they declared. */
    BAD_FRAMES,
    SOC_LOST,
    SOA_LOST,
    PREQ_LOST,
    /** Received PDOs that did not match their mapping. */
    PDOS_REJECTED,
    /** Errors that found the queue for the managing node full. They are in the history. */
    ERRORS_NOT_SIGNALLED,
    /** Chained PRes that were not sent because their cycle had moved on. */
    PRES_TOO_LATE,
    /** Vendor services and NMT info that the application's listeners were too slow for. */
    MESSAGES_DROPPED
}
