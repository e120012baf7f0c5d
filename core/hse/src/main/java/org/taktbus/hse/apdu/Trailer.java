package org.taktbus.hse.apdu;

import java.nio.ByteBuffer;

/** The fields of Table 10. An APDU's options say which of them are on the wire; the others are zero. */
public record Trailer(int number, int invokeId, long timeStamp, int extendedControl) {
    public static final Trailer NONE = new Trailer(0, 0, 0, 0);

    public static Trailer of(int number, int invokeId) {
        return new Trailer(number, invokeId, 0, 0);
    }

    static Trailer read(ByteBuffer from, int options) {
        return new Trailer(
                (options & Header.NUMBER) == 0 ? 0 : from.getInt(),
                (options & Header.INVOKE_ID) == 0 ? 0 : from.getInt(),
                (options & Header.TIME_STAMP) == 0 ? 0 : from.getLong(),
                (options & Header.EXTENDED_CONTROL) == 0 ? 0 : from.getInt());
    }

    void write(ByteBuffer to, int options) {
        if ((options & Header.NUMBER) != 0) {
            to.putInt(number);
        }
        if ((options & Header.INVOKE_ID) != 0) {
            to.putInt(invokeId);
        }
        if ((options & Header.TIME_STAMP) != 0) {
            to.putLong(timeStamp);
        }
        if ((options & Header.EXTENDED_CONTROL) != 0) {
            to.putInt(extendedControl);
        }
    }
}
