package org.taktbus.hse.cycle;

import org.taktbus.engine.NetworkEvent;
import org.taktbus.engine.spi.EventType;
import org.taktbus.engine.text.Durations;

/** What the cycle has to tell. */
enum ReportEvent implements EventType {
    REPORTS_STALE,
    REPORT_MISMATCH;

    @Override
    public NetworkEvent.Severity severity() {
        return NetworkEvent.Severity.WARNING;
    }

    @Override
    public String describe(long address, long expected, long actual, long unused) {
        String variable = "FDA address 0x%08X".formatted((int) address);
        return this == REPORTS_STALE
                ? "no report for " + variable + " within " + Durations.format(expected)
                        + ": check the cable, the group, and that its publisher runs at this cycle time"
                : "reports for " + variable + " should have " + expected + " octets and have " + actual
                        + ": check the variable's type at both ends";
    }
}
