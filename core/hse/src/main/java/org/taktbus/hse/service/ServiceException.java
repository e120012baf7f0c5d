package org.taktbus.hse.service;

import org.taktbus.engine.NetworkException;

/** A peer answered a request with an error. The numbers are those of IEC 61158-6-5, Table 90. */
public final class ServiceException extends NetworkException {
    private static final long serialVersionUID = 1L;

    private final int errorClass;
    private final int errorCode;
    private final int additionalCode;

    /** Creates a failure with a message for the user, and the numbers of the error APDU. */
    public ServiceException(String message, int errorClass, int errorCode, int additionalCode) {
        super(message);
        this.errorClass = errorClass;
        this.errorCode = errorCode;
        this.additionalCode = additionalCode;
    }

    /** The class, such as 6 for access. */
    public int errorClass() {
        return errorClass;
    }

    /** The code within the class. */
    public int errorCode() {
        return errorCode;
    }

    /** The additional code; system management names the offending parameter with it (Table 129). */
    public int additionalCode() {
        return additionalCode;
    }
}
