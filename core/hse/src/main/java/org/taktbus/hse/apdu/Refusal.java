package org.taktbus.hse.apdu;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.EnumMap;

/** Why an APDU is invalid or a request cannot be served. Its receiver turns it into an error APDU. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final ErrorCode code;
    private final EnumMap<Field, Integer> numbers = new EnumMap<>(Field.class);
    private byte[] description = " ".repeat(Field.ADDITIONAL_DESCRIPTION.size()).getBytes(StandardCharsets.US_ASCII);

    public Refusal(ErrorCode code) {
        this(code, "");
    }

    /** With a cause, as much of which as fits goes to the peer. */
    public Refusal(ErrorCode code, String cause) {
        super(code.words() + (cause.isEmpty() ? "" : ": " + cause), null, false, false);
        this.code = code;
        if (cause.length() <= description.length && Body.isVisible(cause)) {
            System.arraycopy(cause.getBytes(StandardCharsets.US_ASCII), 0, description, 0, cause.length());
        }
    }

    public ErrorCode code() {
        return code;
    }

    /** Sets the additional code, a program's state or an index, for the error bodies that have it. */
    public Refusal with(Field field, int value) {
        numbers.put(field, value);
        return this;
    }

    /** Replaces the description by four numbers (4.3.5.2.1.1). */
    public Refusal proposing(int buffer, int message, int inactivity, int delay) {
        description = ByteBuffer.allocate(description.length)
                .putInt(buffer)
                .putInt(message)
                .putInt(inactivity)
                .putInt(delay)
                .array();
        return with(Field.ADDITIONAL_CODE, 1);
    }

    public Body body(Layout layout) {
        Body body = new Body(layout)
                .with(Field.ERROR_CLASS, code.errorClass)
                .with(Field.ERROR_CODE, code.code)
                .with(Field.ADDITIONAL_DESCRIPTION, description);
        numbers.forEach((field, value) -> {
            if (layout.has(field)) {
                body.with(field, value);
            }
        });
        return body;
    }
}
