package org.taktbus.rapienet.service;

import org.taktbus.engine.NetworkException;

/** A negative confirmation. */
public final class RapienetException extends NetworkException {
    private static final long serialVersionUID = 1L;

    private final StatusCode status;

    /** Reports that a step, such as "reading Gain of node 5", failed. */
    public RapienetException(String step, StatusCode status) {
        super(step + " failed: " + status + ": " + status.meaning());
        this.status = status;
    }

    /** The cause. */
    public StatusCode status() {
        return status;
    }
}
