package org.taktbus.powerlink.service;

import java.util.OptionalInt;
import org.taktbus.engine.NetworkException;

/** An SDO transfer was aborted, timed out or lost its connection. The message says which, in words. */
public final class SdoException extends NetworkException {
    private static final long serialVersionUID = 1L;

    private final int node;
    private final int abortCode;

    /** Creates a failure; an abort code of zero means that there is none. */
    public SdoException(String message, int node, int abortCode) {
        super(message);
        this.node = node;
        this.abortCode = abortCode;
    }

    /** The node that was asked. */
    public int node() {
        return node;
    }

    /**
     * The code of IEC 61158-6-13, A.1: {@code 0x06020000} for a missing object, {@code 0x05040000} for a time-out. Empty
     * if the connection was lost or the answer was malformed.
     */
    public OptionalInt abortCode() {
        return abortCode == 0 ? OptionalInt.empty() : OptionalInt.of(abortCode);
    }
}
