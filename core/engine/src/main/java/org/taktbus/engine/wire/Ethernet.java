package org.taktbus.engine.wire;

import static java.nio.ByteOrder.BIG_ENDIAN;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.taktbus.engine.Link;

/** The Ethernet header (IEEE 802.3, 3.1.1). An address is the low 48 bits of a long, first octet highest. */
public final class Ethernet {
    public static final int HEADER = 14;
    public static final long BROADCAST = 0xFFFF_FFFF_FFFFL;

    private static final int SOURCE = 6;
    private static final int TYPE = 12;
    private static final int CHECK_SEQUENCE = 4;
    private static final int PREAMBLE = 8;
    private static final int GAP = 12;
    private static final int NANOS_PER_OCTET = 80;

    private Ethernet() {}

    /** Writes a header. */
    public static void putHeader(MutableDirectBuffer buffer, int frame, long destination, long source, int etherType) {
        buffer.putLong(frame, destination << 16 | source >>> 32, BIG_ENDIAN);
        buffer.putInt(frame + Long.BYTES, (int) source, BIG_ENDIAN);
        buffer.putShort(frame + TYPE, (short) etherType, BIG_ENDIAN);
    }

    /** The destination address. */
    public static long destination(DirectBuffer buffer, int frame) {
        return getAddress(buffer, frame);
    }

    /** The source address. */
    public static long source(DirectBuffer buffer, int frame) {
        return getAddress(buffer, frame + SOURCE);
    }

    /** The EtherType. */
    public static int etherType(DirectBuffer buffer, int frame) {
        return buffer.getShort(frame + TYPE, BIG_ENDIAN) & 0xFFFF;
    }

    /** Reads an address. */
    public static long getAddress(DirectBuffer buffer, int offset) {
        return (buffer.getShort(offset, BIG_ENDIAN) & 0xFFFFL) << 32
                | (buffer.getInt(offset + 2, BIG_ENDIAN) & 0xFFFF_FFFFL);
    }

    /** Writes an address. */
    public static void putAddress(MutableDirectBuffer buffer, int offset, long address) {
        buffer.putShort(offset, (short) (address >>> 32), BIG_ENDIAN);
        buffer.putInt(offset + 2, (int) address, BIG_ENDIAN);
    }

    /** Pads a short frame with zeros, and gives its length on the wire. */
    public static int pad(MutableDirectBuffer buffer, int frame, int length) {
        if (length > Link.MIN_FRAME - Long.BYTES) {
            for (int i = length; i < Link.MIN_FRAME; i++) {
                buffer.putByte(frame + i, (byte) 0);
            }
        } else {
            // Whole words, of which the last overlaps the one before.
            for (int i = length; i < Link.MIN_FRAME - Long.BYTES; i += Long.BYTES) {
                buffer.putLong(frame + i, 0);
            }
            buffer.putLong(frame + Link.MIN_FRAME - Long.BYTES, 0);
        }
        return Math.max(length, Link.MIN_FRAME);
    }

    /** How long a frame occupies 100 Mbit/s Ethernet, with preamble, check sequence and gap. */
    public static long wireNanos(int length) {
        return (long) (PREAMBLE + Math.max(length, Link.MIN_FRAME) + CHECK_SEQUENCE + GAP) * NANOS_PER_OCTET;
    }

    /** An address as {@code 02:00:00:00:00:01}. */
    public static String format(long address) {
        return HexFormat.ofDelimiter(":")
                .formatHex(ByteBuffer.allocate(Long.BYTES).putLong(address).array(), 2, Long.BYTES);
    }
}
