package org.taktbus.powerlink.frame;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/** A time as seconds since 1970 and nanoseconds, 32 bits each. */
final class NetTime {
    private static final long SECOND = 1_000_000_000L;

    private NetTime() {}

    static void put(MutableDirectBuffer buffer, int offset, long epochNanos) {
        // The seconds wrap in 2106, and must not carry into the nanoseconds.
        buffer.putInt(offset, (int) Math.floorDiv(epochNanos, SECOND), LITTLE_ENDIAN);
        buffer.putInt(offset + 4, (int) Math.floorMod(epochNanos, SECOND), LITTLE_ENDIAN);
    }

    static long get(DirectBuffer buffer, int offset) {
        return Frame.u32(buffer, offset) * SECOND + Frame.u32(buffer, offset + 4);
    }
}
