package org.taktbus.pnet.service;

import java.util.Arrays;
import java.util.Optional;

/** The error codes of IEC 61158-6-4, Table 9. The standard gives the names; the causes described here are Takt's. */
public enum ErrorCode {
    NO_RESPONSE(0x00, "nothing came back; check the node, its address and the cables"),
    TIME_OUT(0x08, "a link on the way timed out"),
    WAIT_TOO_LONG(0x18, "a gateway or the node took the request, but could not answer in time"),
    FIFO_FULL_OR_EMPTY(0x20, "the FIFO is full or empty"),
    DATA_FORMAT_ERROR(0x28, "the request or its data is not well formed"),
    VARIABLE_OBJECT_ID_ERROR(0x30, "the node has no such variable or attribute"),
    ROUTE_ERROR(0x38, "a node on the way has no such port or endpoint"),
    WRITE_PROTECTION(0x40, "the variable does not allow this access"),
    INFO_LENGTH_ERROR(0x48, "offset and length do not fit the variable"),
    INSTRUCTION_ERROR(0x50, "the instruction does not apply to this variable"),
    CRC_ERROR(0x80, "a link on the way saw a wrong check sequence"),
    OVERRUN_OR_FRAMING_ERROR(0x88, "a link on the way saw an overrun or framing error"),
    NET_SHORT_CIRCUIT(0x90, "a network on the way is short-circuited"),
    DLE_NOT_CLIENT(0x98, "a port on the way may not send requests"),
    OUT_OF_SYNC(0xA0, "a segment came out of order, or a link on the way is out of step"),
    RS232_HANDSHAKE_ERROR(0xA8, "the handshake of a serial link on the way failed");

    private final int code;
    private final String meaning;

    ErrorCode(int code, String meaning) {
        this.code = code;
        this.meaning = meaning;
    }

    /** The whole ControlStatus octet. */
    public int code() {
        return code;
    }

    /** The error that a ControlStatus octet stands for, if the standard defines one. */
    public static Optional<ErrorCode> of(int controlStatus) {
        return Arrays.stream(values())
                .filter(error -> error.code == controlStatus)
                .findFirst();
    }

    /** A ControlStatus octet that reports an error, in words. */
    public static String describe(int controlStatus) {
        return of(controlStatus)
                .map(error -> "%s (0x%02X): %s".formatted(error, controlStatus, error.meaning))
                .orElse("undefined error 0x%02X".formatted(controlStatus));
    }
}
