package org.taktbus.powerlink.frame;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/**
 * Start of the asynchronous phase (IEC 61158-6-13, 4.2.4), and AInv, which has the same layout. The services are those
 * of {@link Asnd} and the two here.
 *
 * <pre>17 state   18 EA, ER   20 service   21 target   22 version</pre>
 */
public final class Soa {
    public static final int LENGTH = 24;
    public static final int NO_SERVICE = 0x00;
    public static final int UNSPECIFIED = 0xFF;

    private Soa() {}

    /** Writes a SoA. */
    public static int put(
            MutableDirectBuffer buffer, int frame, long mac, int state, int flags, int service, int target) {
        Frame.putHeader(
                buffer, frame, Frame.SOA_MAC, mac, Frame.SOA, Frame.BROADCAST, Frame.octets(Frame.MN, state, flags, 0));
        buffer.putInt(frame + 20, Frame.octets(service, target, Frame.VERSION, 0), LITTLE_ENDIAN);
        return LENGTH;
    }

    /** The managing node's NMT state. */
    public static int state(DirectBuffer buffer, int frame) {
        return Frame.u8(buffer, frame + 17);
    }

    /** The service that is asked for. */
    public static int service(DirectBuffer buffer, int frame) {
        return Frame.u8(buffer, frame + 20);
    }

    /** The node that may send. */
    public static int target(DirectBuffer buffer, int frame) {
        return Frame.u8(buffer, frame + 21);
    }

    /** The protocol version. */
    public static int version(DirectBuffer buffer, int frame) {
        return Frame.u8(buffer, frame + 22);
    }
}
