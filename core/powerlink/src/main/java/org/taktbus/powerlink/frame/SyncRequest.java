package org.taktbus.powerlink.frame;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.taktbus.engine.wire.Ethernet;

/**
 * The rest of a SoA with service 6 (IEC 61158-6-13, 4.3.1). As on real stacks, the address has six octets and is made
 * valid by bit 5.
 *
 * <pre>24 control   28 PRes time   32 second   36 MN delay   40 second   44 fallback time-out   48 address (6)</pre>
 */
public final class SyncRequest {
    public static final int LENGTH = 54;

    public static final int PRES_TIME_VALID = 1;
    public static final int SECOND_PRES_TIME_VALID = 1 << 1;
    public static final int MN_DELAY_VALID = 1 << 2;
    public static final int SECOND_MN_DELAY_VALID = 1 << 3;
    public static final int FALLBACK_VALID = 1 << 4;
    public static final int ADDRESS_VALID = 1 << 5;
    public static final int MODE_RESET = 1 << 30;

    /** Overrides {@link #MODE_RESET}. */
    public static final int MODE_SET = 1 << 31;

    /** The fields of 32 bits; times are in nanoseconds. */
    public enum Field {
        PRES_TIME,
        SECOND_PRES_TIME,
        MN_DELAY,
        SECOND_MN_DELAY,
        FALLBACK
    }

    private SyncRequest() {}

    /** Extends a SoA that has been written. */
    public static int put(
            MutableDirectBuffer buffer, int frame, int control, long presNanos, long fallbackNanos, long nodeMac) {
        buffer.putInt(frame + 24, control, LITTLE_ENDIAN);
        buffer.putInt(frame + 28, (int) presNanos, LITTLE_ENDIAN);
        buffer.setMemory(frame + 32, 12, (byte) 0);
        buffer.putInt(frame + 44, (int) fallbackNanos, LITTLE_ENDIAN);
        Ethernet.putAddress(buffer, frame + 48, nodeMac);
        return LENGTH;
    }

    /** The valid and mode bits. */
    public static int control(DirectBuffer buffer, int frame) {
        return buffer.getInt(frame + 24, LITTLE_ENDIAN);
    }

    /** A field. */
    public static long get(DirectBuffer buffer, int frame, Field field) {
        return Frame.u32(buffer, frame + 28 + field.ordinal() * Integer.BYTES);
    }

    /** The address of the node that is meant. */
    public static long address(DirectBuffer buffer, int frame) {
        return Ethernet.getAddress(buffer, frame + 48);
    }
}
