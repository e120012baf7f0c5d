package org.taktbus.hse.cycle;

/** What became of published values. */
enum ReportCounter {
    REPORTS_SENT,
    REPORTS_RECEIVED,
    REPORTS_DUPLICATE,
    REPORTS_INVALID,
    AGENT_PACKETS_DROPPED
}
