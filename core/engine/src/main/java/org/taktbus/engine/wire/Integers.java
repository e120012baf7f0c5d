package org.taktbus.engine.wire;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.taktbus.engine.DataType;

/** Little-endian integers of one to eight octets. */
public final class Integers {
    private Integers() {}

    /** Reads a value of an integer type, extending its sign if it has one. */
    public static long get(DirectBuffer buffer, int offset, DataType type) {
        long bits = getUnsigned(buffer, offset, type.size());
        int spare = Long.SIZE - type.size() * Byte.SIZE;
        return type.kind() == DataType.Kind.SIGNED ? bits << spare >> spare : bits;
    }

    /** Reads {@code size} octets without a sign. */
    public static long getUnsigned(DirectBuffer buffer, int offset, int size) {
        if (size == Integer.BYTES) {
            return buffer.getInt(offset, LITTLE_ENDIAN) & 0xFFFF_FFFFL;
        }
        long bits = 0;
        for (int i = size - 1; i >= 0; i--) {
            bits = bits << Byte.SIZE | (buffer.getByte(offset + i) & 0xFF);
        }
        return bits;
    }

    /** Writes the low {@code size} octets. */
    public static void put(MutableDirectBuffer buffer, int offset, int size, long value) {
        if (size == Integer.BYTES) {
            buffer.putInt(offset, (int) value, LITTLE_ENDIAN);
            return;
        }
        for (int i = 0; i < size; i++) {
            buffer.putByte(offset + i, (byte) (value >>> (Byte.SIZE * i)));
        }
    }
}
