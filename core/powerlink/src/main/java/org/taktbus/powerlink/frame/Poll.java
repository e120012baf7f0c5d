package org.taktbus.powerlink.frame;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/**
 * PReq and PRes (IEC 61158-6-13, 4.2.2 and 4.2.3). The size has two octets, as on real devices, where the standard says
 * one. The caller fills the payload.
 *
 * <pre>17 state (PRes)   18 flags   19 PR, RS (PRes)   20 mapping version   22 size (2)   24 payload</pre>
 */
public final class Poll {
    public static final int PAYLOAD = 24;
    public static final int MAX_PAYLOAD = 1490;

    /** The payload that a frame of the least length has room for. */
    public static final int MIN_PAYLOAD_LIMIT = 36;

    private Poll() {}

    /** Writes the header of a PReq, and gives the length with {@code size} octets of payload. */
    public static int putRequest(
            MutableDirectBuffer buffer, int frame, long mac, long nodeMac, int node, int flags, int version, int size) {
        Frame.putHeader(buffer, frame, nodeMac, mac, Frame.PREQ, node, Frame.octets(Frame.MN, 0, flags, 0));
        return putSize(buffer, frame, version, size);
    }

    /** Writes the header of a PRes, and gives the length with {@code size} octets of payload. */
    public static int putResponse(
            MutableDirectBuffer buffer,
            int frame,
            long mac,
            int node,
            int state,
            int flags,
            int request,
            int version,
            int size) {
        int octets = Frame.octets(node, state, flags, request);
        Frame.putHeader(buffer, frame, Frame.PRES_MAC, mac, Frame.PRES, Frame.BROADCAST, octets);
        return putSize(buffer, frame, version, size);
    }

    private static int putSize(MutableDirectBuffer buffer, int frame, int version, int size) {
        buffer.putInt(frame + 20, version | size << 16, LITTLE_ENDIAN);
        return PAYLOAD + size;
    }

    /** The NMT state in a PRes. */
    public static int state(DirectBuffer buffer, int frame) {
        return Frame.u8(buffer, frame + 17);
    }

    /** The mapping version. */
    public static int version(DirectBuffer buffer, int frame) {
        return Frame.u8(buffer, frame + 20);
    }

    /** The octets of payload. */
    public static int size(DirectBuffer buffer, int frame) {
        return Frame.u16(buffer, frame + 22);
    }

    /** Whether two mapping versions agree in their main number, the high nibble. */
    public static boolean isCompatible(int version, int other) {
        return (version ^ other) >>> 4 == 0;
    }
}
