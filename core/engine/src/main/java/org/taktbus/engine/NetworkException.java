package org.taktbus.engine;

import org.jspecify.annotations.Nullable;

/** The link, a node or a request failed while the network was opened or running. */
public class NetworkException extends TaktException {
    private static final long serialVersionUID = 1L;

    /** Creates a failure with a message for the user. */
    public NetworkException(String message) {
        super(message);
    }

    /** Creates a failure with a message for the user and its cause. */
    public NetworkException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
