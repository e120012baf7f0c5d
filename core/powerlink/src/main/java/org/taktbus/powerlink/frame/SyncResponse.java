package org.taktbus.powerlink.frame;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/**
 * ASnd service 6 (IEC 61158-6-13, 4.4.6), with the two reserved octets and the sixth field that real stacks have.
 *
 * <pre>20 status   24 latency   28 node before   32 delay   36 PRes time   40 second PRes time</pre>
 */
public final class SyncResponse {
    public static final int LENGTH = 44;

    public static final int PRES_TIME_VALID = 1;
    public static final int SECOND_PRES_TIME_VALID = 1 << 1;
    public static final int MODE_ACTIVE = 1 << 31;

    /** The fields of 32 bits; times are in nanoseconds. */
    public enum Field {
        LATENCY,
        NODE_BEFORE,
        DELAY,
        PRES_TIME,
        SECOND_PRES_TIME
    }

    private SyncResponse() {}

    /** Writes a SyncResponse whose fields are zero. */
    public static int put(MutableDirectBuffer buffer, int frame, long mac, int node, int status) {
        Asnd.put(buffer, frame, mac, Frame.BROADCAST, node, Asnd.SYNC);
        buffer.putInt(frame + 20, status, LITTLE_ENDIAN);
        buffer.setMemory(frame + 24, LENGTH - 24, (byte) 0);
        return LENGTH;
    }

    /** The valid and mode bits. */
    public static int status(DirectBuffer buffer, int frame) {
        return buffer.getInt(frame + 20, LITTLE_ENDIAN);
    }

    /** Sets a field. */
    public static void set(MutableDirectBuffer buffer, int frame, Field field, long value) {
        buffer.putInt(frame + 24 + field.ordinal() * Integer.BYTES, (int) value, LITTLE_ENDIAN);
    }

    /** A field. */
    public static long get(DirectBuffer buffer, int frame, Field field) {
        return Frame.u32(buffer, frame + 24 + field.ordinal() * Integer.BYTES);
    }
}
