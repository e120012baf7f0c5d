package org.taktbus.powerlink.frame;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/** A time as seconds since 1970 and nanoseconds, 32 bits each. */
final class NetTime {
    private static final long SECOND = 1_000_000_000L;

    private NetTime() {}

    static void put(MutableDirectBuffer buffer, int offset, long epochNanos) {
        buffer.putLong(offset, epochNanos / SECOND | (epochNanos % SECOND) << 32, LITTLE_ENDIAN);
    }

    static long get(DirectBuffer buffer, int offset) {
        return Frame.u32(buffer, offset) * SECOND + Frame.u32(buffer, offset + 4);
    }
}
