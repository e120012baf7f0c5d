package org.taktbus.pnet.service;

import java.util.Optional;
import org.taktbus.engine.NetworkException;

/** A request ended with an error code. After a time-out it is not known whether the node carried it out. */
public final class PnetException extends NetworkException {
    private static final long serialVersionUID = 1L;

    private final int controlStatus;

    /** Reports that a step, such as "reading Level of node 5", ended with a ControlStatus octet. */
    public PnetException(String step, int controlStatus) {
        super(step + " failed: " + ErrorCode.describe(controlStatus));
        this.controlStatus = controlStatus;
    }

    /** The ControlStatus octet. */
    public int controlStatus() {
        return controlStatus;
    }

    /** The error, unless the standard does not define the code. */
    public Optional<ErrorCode> error() {
        return ErrorCode.of(controlStatus);
    }
}
