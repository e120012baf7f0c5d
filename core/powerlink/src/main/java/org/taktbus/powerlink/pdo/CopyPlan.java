package org.taktbus.powerlink.pdo;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.UnsafeApi;
import org.jspecify.annotations.Nullable;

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
    private int memoryEnd;
    private boolean gaps;

    /** An empty plan with room for this many values. */
    public CopyPlan(int capacity) {
        runs = new int[capacity * STRIDE];
    }

    /** Empties the plan. */
    public void clear() {
        used = 0;
        endBit = 0;
        memoryEnd = 0;
        gaps = false;
    }

    /** Adds a value; false if there is no room, or a number is negative. Where values overlap in the payload, the later is sent. */
    public boolean add(int bitOffset, int bitLength, int memoryOffset) {
        if ((bitOffset | bitLength | memoryOffset | (bitOffset + bitLength)) < 0) {
            return false;
        }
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
        memoryEnd = Math.max(memoryEnd, Math.addExact(memoryOffset, Math.ceilDiv(bitLength, Byte.SIZE)));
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
        checkBounds(memory, buffer, payload);
        byte[] from = memory.byteArray();
        long source = memory.addressOffset();
        byte[] to = buffer.byteArray();
        long target = buffer.addressOffset() + payload;
        for (int i = 0; i < used; i += STRIDE) {
            int bit = runs[i];
            int bits = runs[i + 2];
            if (isWhole(bit, bits)) {
                copy(from, source + runs[i + 1], to, target + (bit >>> 3), bits >>> 3);
            } else {
                pack(memory, runs[i + 1], buffer, payload, bit, bits);
            }
        }
    }

    /** Reads a payload of at least {@link #size} octets. A value's last octet is filled up with zeros. */
    public void fromPayload(DirectBuffer buffer, int payload, MutableDirectBuffer memory) {
        checkBounds(memory, buffer, payload);
        byte[] from = buffer.byteArray();
        long source = buffer.addressOffset() + payload;
        byte[] to = memory.byteArray();
        long target = memory.addressOffset();
        for (int i = 0; i < used; i += STRIDE) {
            int bit = runs[i];
            int bits = runs[i + 2];
            if (isWhole(bit, bits)) {
                copy(from, source + (bit >>> 3), to, target + runs[i + 1], bits >>> 3);
            } else {
                unpack(buffer, payload, bit, bits, memory, runs[i + 1]);
            }
        }
    }

    private static boolean isWhole(int bit, int bits) {
        return ((bit | bits) & 7) == 0;
    }

    /** Once for all runs, since a check of each word cost more than the copying. */
    private void checkBounds(DirectBuffer memory, DirectBuffer buffer, int payload) {
        memory.boundsCheck(0, memoryEnd);
        buffer.boundsCheck(payload, size());
    }

    /** Unchecked. An array is null for memory off the heap. The last word overlaps the one before. */
    private static void copy(byte @Nullable [] from, long source, byte @Nullable [] to, long target, int length) {
        if (length > SHORT_RUN) {
            UnsafeApi.copyMemory(from, source, to, target, length);
        } else if (length >= Long.BYTES) {
            int last = length - Long.BYTES;
            for (int done = 0; done < last; done += Long.BYTES) {
                UnsafeApi.putLong(to, target + done, UnsafeApi.getLong(from, source + done));
            }
            UnsafeApi.putLong(to, target + last, UnsafeApi.getLong(from, source + last));
        } else if (length >= Integer.BYTES) {
            int last = length - Integer.BYTES;
            UnsafeApi.putInt(to, target, UnsafeApi.getInt(from, source));
            UnsafeApi.putInt(to, target + last, UnsafeApi.getInt(from, source + last));
        } else if (length > 0) {
            UnsafeApi.putByte(to, target, UnsafeApi.getByte(from, source));
            UnsafeApi.putByte(to, target + length / 2, UnsafeApi.getByte(from, source + length / 2));
            UnsafeApi.putByte(to, target + length - 1, UnsafeApi.getByte(from, source + length - 1));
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
