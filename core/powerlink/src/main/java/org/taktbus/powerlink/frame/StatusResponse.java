package org.taktbus.powerlink.frame;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/**
 * ASnd service 2 (IEC 61158-6-13, 4.4.2).
 *
 * <pre>18 EN, EC   19 PR, RS   20 state   24 error register   26 specific errors (6)   32 {@link ErrorEntry} list</pre>
 */
public final class StatusResponse {
    public static final int ERROR_REGISTER = 24;
    public static final int SPECIFIC = 26;
    public static final int SPECIFIC_SIZE = 6;
    public static final int ENTRIES = 32;

    private static final int LEAST_ENTRIES = 2;

    private StatusResponse() {}

    /** Writes a StatusResponse with zeroed room for some entries and the one that ends the list. */
    public static int put(
            MutableDirectBuffer buffer, int frame, long mac, int node, int state, int flags, int request, int entries) {
        int length = entry(0, Math.max(entries + 1, LEAST_ENTRIES));
        Asnd.putReport(buffer, frame, mac, Frame.octets(node, Asnd.STATUS, flags, request), state, length);
        return length;
    }

    /** The error register, object 1001h. */
    public static int errorRegister(DirectBuffer buffer, int frame) {
        return Frame.u8(buffer, frame + ERROR_REGISTER);
    }

    /** The offset of an entry. */
    public static int entry(int frame, int number) {
        return frame + ENTRIES + number * ErrorEntry.SIZE;
    }

    /** How many entries come before the end of the list or of the frame. */
    public static int entries(DirectBuffer buffer, int frame, int length) {
        int count = 0;
        while (entry(0, count + 1) <= length && ErrorEntry.mode(ErrorEntry.type(buffer, entry(frame, count))) != 0) {
            count++;
        }
        return count;
    }
}
