package org.taktbus.engine.dictionary;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Value;
import org.taktbus.engine.wire.Integers;
import org.taktbus.engine.wire.Memory;

/** The current values of a dictionary, off the heap. For one thread; nothing allocates after construction. */
public final class ObjectStore {
    /** The most octets that all values together may have. */
    public static final int MAX_SIZE = 256 << 20;

    /** Whether a write from the network is acceptable. */
    public enum Verdict {
        OK,
        NOT_WRITABLE,
        TOO_SHORT,
        TOO_LONG,
        TOO_LOW,
        TOO_HIGH
    }

    private final Dictionary dictionary;
    private final UnsafeBuffer values;
    private final int[] offsets;
    private final int[] lengths;
    private final byte[][] initial;

    /** Creates a store with every value at its initial one. */
    public ObjectStore(Dictionary dictionary) {
        this.dictionary = dictionary;
        offsets = new int[dictionary.size()];
        lengths = new int[dictionary.size()];
        initial = new byte[dictionary.size()][];
        long size = 0;
        for (int slot = 0; slot < offsets.length; slot++) {
            Entry entry = dictionary.entry(slot);
            offsets[slot] = (int) size;
            size += entry.capacity();
            Value value = entry.initial();
            initial[slot] =
                    value != null ? value.octets() : new byte[entry.type().size()];
        }
        if (size > MAX_SIZE) {
            throw new ConfigurationException("the dictionary needs " + size + " octets; the limit is " + MAX_SIZE);
        }
        values = Memory.allocate((int) size);
        reset(0, 0xFFFF);
    }

    /** The descriptions. */
    public Dictionary dictionary() {
        return dictionary;
    }

    /** The memory of all values. */
    public MutableDirectBuffer buffer() {
        return values;
    }

    /** Where a value starts in {@link #buffer}. */
    public int offset(int slot) {
        return offsets[slot];
    }

    /** The octets that a value has now. */
    public int length(int slot) {
        return lengths[slot];
    }

    /** Sets the length of a value that was written in place. */
    public void setLength(int slot, int length) {
        lengths[slot] = length;
    }

    /** Takes a range of indices, both ends included, back to their initial values. */
    public void reset(int firstIndex, int lastIndex) {
        for (int slot = 0; slot < offsets.length; slot++) {
            int index = dictionary.entry(slot).address().index();
            if (index >= firstIndex && index <= lastIndex) {
                values.putBytes(offsets[slot], initial[slot]);
                lengths[slot] = initial[slot].length;
            }
        }
    }

    /** An integer value. */
    public long getLong(int slot) {
        return Integers.get(values, offsets[slot], dictionary.entry(slot).type());
    }

    /** Sets an integer value, unchecked. */
    public void putLong(int slot, long value) {
        Integers.put(values, offsets[slot], dictionary.entry(slot).type().size(), value);
    }

    /** Sets a value that {@link #check} has passed, or that the device itself produced. */
    public void put(int slot, DirectBuffer source, int offset, int length) {
        values.putBytes(offsets[slot], source, offset, length);
        lengths[slot] = length;
    }

    /** Checks a write from the network against access, size and limits. */
    public Verdict check(int slot, DirectBuffer source, int offset, int length) {
        Entry entry = dictionary.entry(slot);
        if (!entry.access().writable()) {
            return Verdict.NOT_WRITABLE;
        }
        if (length < entry.type().size()) {
            return Verdict.TOO_SHORT;
        }
        if (length > entry.capacity()) {
            return Verdict.TOO_LONG;
        }
        if (compare(entry.type(), source, offset, entry.low()) < 0) {
            return Verdict.TOO_LOW;
        }
        return compare(entry.type(), source, offset, entry.high()) > 0 ? Verdict.TOO_HIGH : Verdict.OK;
    }

    private static int compare(DataType type, DirectBuffer source, int offset, @Nullable Value limit) {
        if (limit == null) {
            return 0;
        }
        if (type.kind() == DataType.Kind.REAL) {
            double value = type == DataType.REAL32
                    ? source.getFloat(offset, LITTLE_ENDIAN)
                    : source.getDouble(offset, LITTLE_ENDIAN);
            // Adding zero makes -0.0 equal to 0.0.
            return Double.compare(value + 0.0, limit.asDouble() + 0.0);
        }
        if (!type.isInteger()) {
            return 0;
        }
        long value = Integers.get(source, offset, type);
        return type == DataType.UNSIGNED64
                ? Long.compareUnsigned(value, limit.asLong())
                : Long.compare(value, limit.asLong());
    }
}
