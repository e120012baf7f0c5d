package org.taktbus.mechatrolink.pdu;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/** Little-endian fields (5.2.1). */
public final class Octets {
    private Octets() {}

    public static int get8(DirectBuffer buffer, int at) {
        return buffer.getByte(at) & 0xFF;
    }

    public static int get16(DirectBuffer buffer, int at) {
        return buffer.getShort(at, LITTLE_ENDIAN) & 0xFFFF;
    }

    public static int get32(DirectBuffer buffer, int at) {
        return buffer.getInt(at, LITTLE_ENDIAN);
    }

    public static void put8(MutableDirectBuffer buffer, int at, int value) {
        buffer.putByte(at, (byte) value);
    }

    public static void put16(MutableDirectBuffer buffer, int at, int value) {
        buffer.putShort(at, (short) value, LITTLE_ENDIAN);
    }

    public static void put32(MutableDirectBuffer buffer, int at, int value) {
        buffer.putInt(at, value, LITTLE_ENDIAN);
    }

    /** Writes zeros. */
    public static void clear(MutableDirectBuffer buffer, int at, int length) {
        buffer.setMemory(at, length, (byte) 0);
    }

    /** Whether two PDUs agree between two offsets. */
    public static boolean agree(DirectBuffer one, int pdu, DirectBuffer other, int otherPdu, int from, int to) {
        for (int i = from; i < to; i++) {
            if (one.getByte(pdu + i) != other.getByte(otherPdu + i)) {
                return false;
            }
        }
        return true;
    }
}
