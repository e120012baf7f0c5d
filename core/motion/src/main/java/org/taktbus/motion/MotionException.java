package org.taktbus.motion;

import org.taktbus.engine.NetworkException;

/** A motion command was refused, or ended before it was done. The message says why. */
public final class MotionException extends NetworkException {
    private static final long serialVersionUID = 1L;

    private final Outcome outcome;

    MotionException(String message, Outcome outcome) {
        super(message);
        this.outcome = outcome;
    }

    /** {@link Outcome#REFUSED} or {@link Outcome#ABORTED}. */
    public Outcome outcome() {
        return outcome;
    }
}
