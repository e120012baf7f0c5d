package org.taktbus.pnet.proxy;

import org.taktbus.engine.NetworkEvent;
import org.taktbus.engine.spi.EventType;
import org.taktbus.engine.spi.Members;
import org.taktbus.pnet.service.ErrorCode;

/** What goes wrong with a polled node. */
enum PollEvent implements EventType {
    NODE_SILENT,
    WRONG_TYPE,
    WRONG_LENGTH,
    POLL_REFUSED;

    @Override
    public NetworkEvent.Severity severity() {
        return this == NODE_SILENT ? NetworkEvent.Severity.WARNING : NetworkEvent.Severity.ERROR;
    }

    @Override
    public String describe(long a, long b, long c, long d) {
        String advice = "; give the controller and the device the same description";
        return switch (this) {
            case NODE_SILENT ->
                "no answer for " + a
                        + " cycles; check the node's power and address, and the cables and gateways on the way";
            case WRONG_TYPE ->
                "checking variable " + Members.hex(a) + ": expected type identifier " + b + ", found " + c + advice;
            case WRONG_LENGTH ->
                "checking variable " + Members.hex(a) + ": expected " + b + " octets, found " + c + advice;
            case POLL_REFUSED -> "polling variable " + Members.hex(a) + ": " + ErrorCode.describe((int) b);
        };
    }
}
