package org.taktbus.engine;

import org.jspecify.annotations.Nullable;

/** Base of Takt's failures. The message names the cause and, where there is one, the remedy. */
public class TaktException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Creates a failure with a message for the user. */
    public TaktException(String message) {
        super(message);
    }

    /** Creates a failure with a message for the user and its cause. */
    public TaktException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
