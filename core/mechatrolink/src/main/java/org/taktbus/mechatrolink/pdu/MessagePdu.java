package org.taktbus.mechatrolink.pdu;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/**
 * A message (4.2.3): 0 responder, 1 funcCode with errorFlag in bit 7, 2 extAddress, 3 zero, then the data.
 */
public final class MessagePdu {
    public static final int HEADER = 4;
    public static final int SHORTEST = 8;
    public static final int LONGEST = 4096;
    public static final int LAST_FUNCTION = 0x7F;

    private static final int ERROR_FLAG = 0x80;

    private MessagePdu() {}

    /** Writes the header of a request or a response. */
    public static void putHeader(MutableDirectBuffer buffer, int pdu, int responder, int function, boolean error) {
        Octets.put8(buffer, pdu, Address.station(responder));
        Octets.put8(buffer, pdu + 1, function | (error ? ERROR_FLAG : 0));
        Octets.put8(buffer, pdu + 2, Address.extended(responder));
        Octets.put8(buffer, pdu + 3, 0);
    }

    /** The responder's node id. */
    public static int responder(DirectBuffer buffer, int pdu) {
        return Octets.get8(buffer, pdu) | Octets.get8(buffer, pdu + 2) << Byte.SIZE;
    }

    /** funcCode. */
    public static int function(DirectBuffer buffer, int pdu) {
        return Octets.get8(buffer, pdu + 1) & LAST_FUNCTION;
    }

    /** errorFlag. */
    public static boolean isError(DirectBuffer buffer, int pdu) {
        return (Octets.get8(buffer, pdu + 1) & ERROR_FLAG) != 0;
    }
}
