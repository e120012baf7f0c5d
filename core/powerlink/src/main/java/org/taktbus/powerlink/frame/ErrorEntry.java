package org.taktbus.powerlink.frame;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/**
 * One error (IEC 61158-6-13, 4.4.2.5 and Table 2). The time stamp is seconds and nanoseconds, as on real devices.
 *
 * <pre>0 type (2)   2 code (2)   4 seconds (4)   8 nanoseconds (4)   12 information (8)</pre>
 */
public final class ErrorEntry {
    public static final int SIZE = 20;

    /** A status entry, repeated for as long as the error lasts, and not history. */
    public static final int STATUS = 0x8000;

    /** A history entry that is also signalled. */
    public static final int SEND = 0x4000;

    public static final int ACTIVE = 0x1000;
    public static final int CLEARED = 0x2000;
    public static final int OCCURRED = 0x3000;

    public static final int PROFILE_VENDOR = 0x001;
    public static final int PROFILE_POWERLINK = 0x002;

    private ErrorEntry() {}

    /** Writes an entry. */
    public static void put(
            MutableDirectBuffer buffer, int entry, int type, int code, long epochNanos, long information) {
        buffer.putInt(entry, type | code << 16, LITTLE_ENDIAN);
        NetTime.put(buffer, entry + 4, epochNanos);
        buffer.putLong(entry + 12, information, LITTLE_ENDIAN);
    }

    /** The type. */
    public static int type(DirectBuffer buffer, int entry) {
        return Frame.u16(buffer, entry);
    }

    /** A type's mode, comparable with {@link #ACTIVE}; zero ends a list. */
    public static int mode(int type) {
        return type & OCCURRED;
    }

    /** A type's profile, which says whose code it is. */
    public static int profile(int type) {
        return type & 0xFFF;
    }

    /** The error code. */
    public static int code(DirectBuffer buffer, int entry) {
        return Frame.u16(buffer, entry + 2);
    }

    /** The time stamp. */
    public static long epochNanos(DirectBuffer buffer, int entry) {
        return NetTime.get(buffer, entry + 4);
    }

    /** The additional information. */
    public static long information(DirectBuffer buffer, int entry) {
        return buffer.getLong(entry + 12, LITTLE_ENDIAN);
    }
}
