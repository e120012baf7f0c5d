package org.taktbus.mechatrolink.service;

import org.taktbus.engine.NetworkException;

/** A slave has refused a command. */
public final class CommandException extends NetworkException {
    private static final long serialVersionUID = 1L;

    private final int alarm;

    /** A refusal with a message for the user and its cmd_alm. */
    public CommandException(String message, int alarm) {
        super(message);
        this.alarm = alarm;
    }

    /** cmd_alm: 8 unsupported, 9 data range, 10 execution condition, 11 combination, 12 phase; 15 if none was given. */
    public int alarm() {
        return alarm;
    }
}
