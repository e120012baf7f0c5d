package org.taktbus.powerlink.frame;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/**
 * Start of cycle. IEC 61158-6-13 leaves it to the data-link layer; the layout is that of real traffic.
 *
 * <pre>18 MC, PS   20 seconds (4)   24 nanoseconds (4)   28 relative time in microseconds (8)</pre>
 */
public final class Soc {
    public static final int LENGTH = 36;

    private Soc() {}

    /** Writes a SoC. */
    public static int put(
            MutableDirectBuffer buffer, int frame, long mac, int flags, long epochNanos, long relativeMicros) {
        Frame.putHeader(
                buffer, frame, Frame.SOC_MAC, mac, Frame.SOC, Frame.BROADCAST, Frame.octets(Frame.MN, 0, flags, 0));
        NetTime.put(buffer, frame + 20, epochNanos);
        buffer.putLong(frame + 28, relativeMicros, LITTLE_ENDIAN);
        return LENGTH;
    }

    /** NetTime, in nanoseconds since 1970. */
    public static long epochNanos(DirectBuffer buffer, int frame) {
        return NetTime.get(buffer, frame + 20);
    }

    /** RelativeTime, which grows by the cycle length. */
    public static long relativeMicros(DirectBuffer buffer, int frame) {
        return buffer.getLong(frame + 28, LITTLE_ENDIAN);
    }
}
