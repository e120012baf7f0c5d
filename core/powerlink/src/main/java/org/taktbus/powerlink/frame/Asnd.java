package org.taktbus.powerlink.frame;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/**
 * An asynchronous frame (IEC 61158-6-13, 4.2.5).
 *
 * <pre>17 service   18 body</pre>
 */
public final class Asnd {
    public static final int BODY = 18;

    public static final int IDENT = 1;
    public static final int STATUS = 2;
    public static final int NMT_REQUEST = 3;
    public static final int NMT_COMMAND = 4;
    public static final int SDO = 5;
    public static final int SYNC = 6;
    public static final int FIRST_VENDOR = 0xA0;
    public static final int LAST_VENDOR = 0xFE;

    private Asnd() {}

    /** Writes the header and two octets of zero, and gives the header's length. */
    public static int put(MutableDirectBuffer buffer, int frame, long mac, int destination, int source, int service) {
        Frame.putHeader(
                buffer, frame, Frame.ASND_MAC, mac, Frame.ASND, destination, Frame.octets(source, service, 0, 0));
        return BODY;
    }

    /** The service. */
    public static int service(DirectBuffer buffer, int frame) {
        return Frame.u8(buffer, frame + 17);
    }

    /** The NMT state in an IdentResponse or StatusResponse. */
    public static int state(DirectBuffer buffer, int frame) {
        return Frame.u8(buffer, frame + 20);
    }

    /** Whether a service is one that vendors define. */
    public static boolean isVendor(int service) {
        return service >= FIRST_VENDOR && service <= LAST_VENDOR;
    }

    /** What IdentResponse and StatusResponse share, followed by zeros. */
    static void putReport(MutableDirectBuffer buffer, int frame, long mac, int octets16To19, int state, int length) {
        Frame.putHeader(buffer, frame, Frame.ASND_MAC, mac, Frame.ASND, Frame.BROADCAST, octets16To19);
        buffer.setMemory(frame + 20, length - 20, (byte) 0);
        buffer.putByte(frame + 20, (byte) state);
    }
}
