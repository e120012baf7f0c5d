package org.taktbus.pnet.ar;

/** The counters of a run. */
public enum PnetCounter {
    BAD_FRAMES,
    FOREIGN_FRAMES,
    FORWARDED,
    ROUTE_ERRORS,
    ACKNOWLEDGEMENTS,
    RETRIES,
    TIMEOUTS,
    LATE_REPLIES,
    REPEATED_REQUESTS,
    REFUSED_REQUESTS,
    POLL_OVERRUNS
}
