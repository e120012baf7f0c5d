package org.taktbus.powerlink.pdo;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/**
 * Copies values between a payload, where they lie at any bit, and memory, where each starts at an octet. Values that are
 * neighbours in both are copied as one. For one thread; nothing allocates after construction.
 */
public final class CopyPlan {
    private static final int STRIDE = 3;

    /** Up to here, loops over words beat the call to the JVM's block copy. */
    private static final int SHORT_RUN = 64;

    /** For each run: its bit in the payload, its octet in memory, its length in bits. */
    private final int[] runs;

    private int used;
    private int endBit;
    private boolean gaps;

    /** An empty plan with room for this many values. */
    public CopyPlan(int capacity) {
        runs = new int[capacity * STRIDE];
    }

    /** Empties the plan. */
    public void clear() {
        used = 0;
        endBit = 0;
        gaps = false;
    }

    /** Adds a value; false if there is no room. Where values overlap in the payload, the later is sent. */
    public boolean add(int bitOffset, int bitLength, int memoryOffset) {
        boolean whole = isWhole(bitOffset, bitLength);
        int last = used - STRIDE;
        if (whole
                && last >= 0
                && isWhole(runs[last], runs[last + 2])
                && runs[last] + runs[last + 2] == bitOffset
                && runs[last + 1] + runs[last + 2] / Byte.SIZE == memoryOffset) {
            runs[last + 2] += bitLength;
        } else if (used == runs.length) {
            return false;
        } else {
            runs[used++] = bitOffset;
            runs[used++] = memoryOffset;
            runs[used++] = bitLength;
        }
        gaps |= !whole || bitOffset > endBit;
        endBit = Math.max(endBit, bitOffset + bitLength);
        return true;
    }

    /** The octets of payload up to the end of the last value. */
    public int size() {
        return Math.ceilDiv(endBit, Byte.SIZE);
    }

    /** The number of copies that it makes. */
    public int runs() {
        return used / STRIDE;
    }

    /** Writes all {@link #size} octets of a payload; bits that no value covers are zero. */
    public void toPayload(DirectBuffer memory, MutableDirectBuffer buffer, int payload) {
        if (gaps) {
            buffer.setMemory(payload, size(), (byte) 0);
        }
        overlay(memory, buffer, payload);
    }

    /** Writes only the bits that values cover, for a payload that several plans fill. */
    public void overlay(DirectBuffer memory, MutableDirectBuffer buffer, int payload) {
        for (int i = 0; i < used; i += STRIDE) {
            int bit = runs[i];
            int bits = runs[i + 2];
            if (isWhole(bit, bits)) {
                copy(memory, runs[i + 1], buffer, payload + (bit >>> 3), bits >>> 3);
            } else {
                pack(memory, runs[i + 1], buffer, payload, bit, bits);
            }
        }
    }

    /** Reads a payload of at least {@link #size} octets. A value's last octet is filled up with zeros. */
    public void fromPayload(DirectBuffer buffer, int payload, MutableDirectBuffer memory) {
        for (int i = 0; i < used; i += STRIDE) {
            int bit = runs[i];
            int bits = runs[i + 2];
            if (isWhole(bit, bits)) {
                copy(buffer, payload + (bit >>> 3), memory, runs[i + 1], bits >>> 3);
            } else {
                unpack(buffer, payload, bit, bits, memory, runs[i + 1]);
            }
        }
    }

    private static boolean isWhole(int bit, int bits) {
        return ((bit | bits) & 7) == 0;
    }

    private static void copy(DirectBuffer from, int source, MutableDirectBuffer to, int target, int length) {
        if (length > SHORT_RUN) {
            to.putBytes(target, from, source, length);
            return;
        }
        // The last word overlaps the one before, so that no octet goes singly.
        if (length >= Long.BYTES) {
            int last = length - Long.BYTES;
            for (int done = 0; done < last; done += Long.BYTES) {
                to.putLong(target + done, from.getLong(source + done));
            }
            to.putLong(target + last, from.getLong(source + last));
        } else if (length >= Integer.BYTES) {
            int last = length - Integer.BYTES;
            to.putInt(target, from.getInt(source));
            to.putInt(target + last, from.getInt(source + last));
        } else if (length > 0) {
            to.putByte(target, from.getByte(source));
            to.putByte(target + length / 2, from.getByte(source + length / 2));
            to.putByte(target + length - 1, from.getByte(source + length - 1));
        }
    }

    private static void pack(
            DirectBuffer memory, int source, MutableDirectBuffer buffer, int payload, int bit, int bits) {
        int shift = bit & 7;
        for (int done = 0; done < bits; done += Byte.SIZE) {
            int mask = ((1 << Math.min(Byte.SIZE, bits - done)) - 1) << shift;
            int value = memory.getByte(source + (done >>> 3)) << shift & mask;
            int at = payload + ((bit + done) >>> 3);
            buffer.putByte(at, (byte) ((buffer.getByte(at) & ~mask) | value));
            if (mask > 0xFF) {
                buffer.putByte(at + 1, (byte) ((buffer.getByte(at + 1) & ~(mask >>> 8)) | value >>> 8));
            }
        }
    }

    private static void unpack(
            DirectBuffer buffer, int payload, int bit, int bits, MutableDirectBuffer memory, int target) {
        int shift = bit & 7;
        for (int done = 0; done < bits; done += Byte.SIZE) {
            int count = Math.min(Byte.SIZE, bits - done);
            int at = payload + ((bit + done) >>> 3);
            int value = buffer.getByte(at) & 0xFF;
            if (shift + count > Byte.SIZE) {
                value |= buffer.getByte(at + 1) << 8;
            }
            memory.putByte(target + (done >>> 3), (byte) (value >> shift & ((1 << count) - 1)));
        }
    }
}
