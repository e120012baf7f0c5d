package org.taktbus.powerlink.sdo;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/**
 * The two SDO headers (IEC 61158-6-13, 4.4.5.2 and 4.4.5.3). Every offset given is that of the header meant.
 *
 * <pre>
 * sequence  0 rsnr &lt;&lt; 2 | rcon   1 ssnr &lt;&lt; 2 | scon   2 reserved (2)
 * command   0 reserved   1 transaction   2 flags   3 command   4 segment size (2)   6 reserved (2)
 * </pre>
 */
public final class SdoPdu {
    public static final int SEQUENCE_HEADER = 4;
    public static final int COMMAND_HEADER = 8;

    /** The field that opens a first segment. It counts itself, as real devices have it. */
    public static final int DATA_SIZE = 4;

    /** Index, sub-index and a reserved octet. */
    public static final int ADDRESS = 4;

    public static final int WRITE = 0x01;
    public static final int READ = 0x02;
    public static final int WRITE_ALL = 0x03;
    public static final int READ_ALL = 0x04;
    public static final int WRITE_MULTIPLE = 0x31;
    public static final int READ_MULTIPLE = 0x32;

    public static final int RESPONSE = 0x80;
    public static final int ABORT = 0x40;
    public static final int EXPEDITED = 0x00;
    public static final int INITIATE = 0x10;
    public static final int SEGMENT = 0x20;
    public static final int COMPLETE = 0x30;

    static final int MAX_SEGMENT = 1458;

    private SdoPdu() {}

    /** rcon. */
    public static int receiveState(DirectBuffer buffer, int sequence) {
        return buffer.getByte(sequence) & 3;
    }

    /** rsnr. */
    public static int receiveNumber(DirectBuffer buffer, int sequence) {
        return (buffer.getByte(sequence) & 0xFF) >>> 2;
    }

    /** scon. */
    public static int sendState(DirectBuffer buffer, int sequence) {
        return buffer.getByte(sequence + 1) & 3;
    }

    /** ssnr. */
    public static int sendNumber(DirectBuffer buffer, int sequence) {
        return (buffer.getByte(sequence + 1) & 0xFF) >>> 2;
    }

    static void putSequence(MutableDirectBuffer buffer, int sequence, int rsnr, int rcon, int ssnr, int scon) {
        buffer.putInt(sequence, ((rsnr << 2 | rcon) & 0xFF) | ((ssnr << 2 | scon) & 0xFF) << 8, LITTLE_ENDIAN);
    }

    /** Whether a whole command lies in the octets given. The zeros that pad a bare acknowledgement are none. */
    public static boolean hasCommand(DirectBuffer buffer, int header, int length) {
        return length >= COMMAND_HEADER
                && (command(buffer, header) != 0 || flags(buffer, header) != 0)
                && segmentSize(buffer, header) <= length - COMMAND_HEADER;
    }

    /** The transaction id. */
    public static int transaction(DirectBuffer buffer, int header) {
        return buffer.getByte(header + 1) & 0xFF;
    }

    /** Response, abort and segmentation. */
    public static int flags(DirectBuffer buffer, int header) {
        return buffer.getByte(header + 2) & 0xF0;
    }

    /** One of {@link #EXPEDITED}, {@link #INITIATE}, {@link #SEGMENT} and {@link #COMPLETE}. */
    public static int segmentation(DirectBuffer buffer, int header) {
        return flags(buffer, header) & COMPLETE;
    }

    /** The command id. */
    public static int command(DirectBuffer buffer, int header) {
        return buffer.getByte(header + 3) & 0xFF;
    }

    /** The octets that follow the header. */
    public static int segmentSize(DirectBuffer buffer, int header) {
        return buffer.getShort(header + 4, LITTLE_ENDIAN) & 0xFFFF;
    }

    /** The code of a command with the abort flag. Never zero, so that no abort passes for success. */
    public static int abortCode(DirectBuffer buffer, int header) {
        int code =
                segmentSize(buffer, header) < Integer.BYTES ? 0 : buffer.getInt(header + COMMAND_HEADER, LITTLE_ENDIAN);
        return code == SdoAbort.NONE || code == SdoAbort.CONNECTION_LOST ? SdoAbort.GENERAL : code;
    }

    /** The index of an address. */
    public static int index(DirectBuffer buffer, int address) {
        return buffer.getShort(address, LITTLE_ENDIAN) & 0xFFFF;
    }

    /** The sub-index of an address. */
    public static int subIndex(DirectBuffer buffer, int address) {
        return buffer.getByte(address + 2) & 0xFF;
    }

    static void putAddress(MutableDirectBuffer buffer, int address, int index, int subIndex, int info) {
        buffer.putInt(address, index | subIndex << 16 | info << 24, LITTLE_ENDIAN);
    }

    static void putCommand(MutableDirectBuffer buffer, int header, int transaction, int flags, int command, int size) {
        buffer.putInt(header, (transaction & 0xFF) << 8 | flags << 16 | command << 24, LITTLE_ENDIAN);
        buffer.putInt(header + 4, size, LITTLE_ENDIAN);
    }

    static int putAbort(MutableDirectBuffer buffer, int header, int transaction, int flags, int command, int code) {
        putCommand(buffer, header, transaction, flags | ABORT, command, Integer.BYTES);
        buffer.putInt(header + COMMAND_HEADER, code, LITTLE_ENDIAN);
        return COMMAND_HEADER + Integer.BYTES;
    }
}
