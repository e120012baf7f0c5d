package org.taktbus.motion;

import org.taktbus.engine.NetworkEvent;
import org.taktbus.engine.config.Table;
import org.taktbus.engine.spi.EventType;

/** What axes post. */
enum MotionEvent implements EventType {
    /** The fault, and the drive's code. */
    AXIS_FAULT,
    /** The operation, and the verdict. */
    AXIS_COMMAND_REFUSED;

    @Override
    public NetworkEvent.Severity severity() {
        return this == AXIS_FAULT ? NetworkEvent.Severity.ERROR : NetworkEvent.Severity.WARNING;
    }

    @Override
    public String describe(long a, long b, long c, long d) {
        if (this == AXIS_FAULT) {
            return "the axis stops: " + AxisStatus.fault(a).text + (b == 0 ? "" : " (code 0x%04X)".formatted(b));
        }
        return "the axis refuses '" + Table.word(Command.Operation.values()[(int) a]) + "': " + Verdict.of(b).text;
    }
}
