package org.taktbus.hse.apdu;

import static java.nio.ByteOrder.BIG_ENDIAN;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/** An APDU's header (4.3.3) and trailer (4.3.4), read and written in place. Nothing here allocates. */
public final class Header {
    public static final int SIZE = 12;
    public static final int VERSION = 1;

    /** Takt's limit for an APDU and for a buffer of them: what one Ethernet frame carries over TCP. */
    public static final int MAX_APDU = 1460;

    /** The most octets of a value, which leaves room for any header, parameters and trailer. */
    public static final int MAX_VALUE = 1400;

    public static final int NUMBER = 0x80;
    public static final int INVOKE_ID = 0x40;
    public static final int TIME_STAMP = 0x20;
    public static final int EXTENDED_CONTROL = 0x08;
    public static final int PAD = 0x07;
    private static final int RESERVED = 0x10;

    public static final int SESSION = 1;
    public static final int SM = 2;
    public static final int FMS = 3;
    public static final int LAN = 4;
    static final int CONFIRMED = 0x80;

    private static final int OPTIONS = 1;
    private static final int ASE_AND_TYPE = 2;
    private static final int SERVICE = 3;
    private static final int ADDRESS = 4;
    private static final int LENGTH = 8;

    private Header() {}

    /** Writes a header for a body of a size, and gives the length of the whole APDU. */
    public static int put(
            MutableDirectBuffer buffer, int apdu, int options, Service service, Kind kind, int address, int bodySize) {
        return put(buffer, apdu, options, service.ase() << 2 | kind.ordinal(), service.octet(), address, bodySize);
    }

    static int put(
            MutableDirectBuffer buffer, int apdu, int options, int aseAndType, int service, int address, int bodySize) {
        int length = overhead(options) + bodySize;
        buffer.putInt(apdu, VERSION << 24 | options << 16 | aseAndType << 8 | service, BIG_ENDIAN);
        buffer.putInt(apdu + ADDRESS, address, BIG_ENDIAN);
        buffer.putInt(apdu + LENGTH, length, BIG_ENDIAN);
        return length;
    }

    /** The octets of header, padding and trailer. */
    public static int overhead(int options) {
        return SIZE + (options & PAD) + trailerSize(options);
    }

    static int trailerSize(int options) {
        return Integer.BYTES * Integer.bitCount(options & (NUMBER | INVOKE_ID | EXTENDED_CONTROL))
                + ((options & TIME_STAMP) == 0 ? 0 : Long.BYTES);
    }

    public static int version(DirectBuffer buffer, int apdu) {
        return buffer.getByte(apdu) & 0xFF;
    }

    public static int options(DirectBuffer buffer, int apdu) {
        return buffer.getByte(apdu + OPTIONS) & 0xFF;
    }

    static int ase(DirectBuffer buffer, int apdu) {
        return (buffer.getByte(apdu + ASE_AND_TYPE) & 0xFF) >>> 2;
    }

    static int type(DirectBuffer buffer, int apdu) {
        return buffer.getByte(apdu + ASE_AND_TYPE) & 3;
    }

    static int serviceOctet(DirectBuffer buffer, int apdu) {
        return buffer.getByte(apdu + SERVICE) & 0xFF;
    }

    public static @Nullable Service service(DirectBuffer buffer, int apdu) {
        return Service.of(ase(buffer, apdu), serviceOctet(buffer, apdu));
    }

    /** The FDA address. */
    public static int address(DirectBuffer buffer, int apdu) {
        return buffer.getInt(apdu + ADDRESS, BIG_ENDIAN);
    }

    /** The length field as it is; negative from 2^31. */
    public static int length(DirectBuffer buffer, int apdu) {
        return buffer.getInt(apdu + LENGTH, BIG_ENDIAN);
    }

    /** The length of the APDU that starts a range, or 0 if no whole one does. */
    public static int wholeLength(DirectBuffer buffer, int apdu, int available) {
        int length = available < SIZE ? 0 : length(buffer, apdu);
        return length >= SIZE && length <= available ? length : 0;
    }

    public static int bodySize(DirectBuffer buffer, int apdu) {
        return length(buffer, apdu) - overhead(options(buffer, apdu));
    }

    /** Where the trailer starts. */
    public static int trailer(DirectBuffer buffer, int apdu) {
        return apdu + length(buffer, apdu) - trailerSize(options(buffer, apdu));
    }

    /** What is wrong with the header of a whole APDU, or null (Table 156). */
    public static @Nullable ErrorCode fault(DirectBuffer buffer, int apdu) {
        int ase = ase(buffer, apdu);
        int version = version(buffer, apdu);
        Service service = service(buffer, apdu);
        // Only a request for a session may ask for a later version, which the response negotiates down.
        if (version != VERSION && !(version > VERSION && service == Service.OPEN_SESSION && type(buffer, apdu) == 0)) {
            return ErrorCode.UNSUPPORTED_VERSION;
        }
        if ((options(buffer, apdu) & RESERVED) != 0) {
            return ErrorCode.INVALID_OPTIONS;
        }
        if (service == null) {
            return ase < SESSION || ase > LAN ? ErrorCode.UNSUPPORTED_PROTOCOL : ErrorCode.UNSUPPORTED_SERVICE;
        }
        if (type(buffer, apdu) > (service.isConfirmed() ? Kind.ERROR.ordinal() : 0)) {
            return ErrorCode.UNSUPPORTED_SERVICE;
        }
        return bodySize(buffer, apdu) < 0 ? ErrorCode.PDU_SIZE : null;
    }
}
