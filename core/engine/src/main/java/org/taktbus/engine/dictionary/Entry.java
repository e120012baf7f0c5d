package org.taktbus.engine.dictionary;

import org.jspecify.annotations.Nullable;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Value;

/**
 * The description of one value in a dictionary.
 *
 * @param capacity the most octets that the value can have; the type's size where that is fixed
 * @param initial the value after a reset; without one, zero or empty
 */
public record Entry(
        ObjectAddress address,
        String name,
        DataType type,
        int capacity,
        Access access,
        Mapping mapping,
        @Nullable Value initial,
        @Nullable Value low,
        @Nullable Value high) {

    /** What the network may do with the value. */
    public enum Access {
        CONSTANT,
        READ_ONLY,
        WRITE_ONLY,
        READ_WRITE;

        /** Whether it may be read. */
        public boolean readable() {
            return this != WRITE_ONLY;
        }

        /** Whether it may be written. */
        public boolean writable() {
            return this == WRITE_ONLY || this == READ_WRITE;
        }
    }

    /** Whether the value can be cyclic data, seen from the device that holds it. */
    public enum Mapping {
        NONE,
        TRANSMIT,
        RECEIVE,
        EITHER;

        /** Whether the device can send it. */
        public boolean transmits() {
            return this == TRANSMIT || this == EITHER;
        }

        /** Whether the device can receive it. */
        public boolean receives() {
            return this == RECEIVE || this == EITHER;
        }
    }

    /** An entry of a fixed-size type that cannot be mapped and has no limits. */
    public static Entry of(int index, int subIndex, String name, DataType type, Access access) {
        return new Entry(
                new ObjectAddress(index, subIndex), name, type, type.size(), access, Mapping.NONE, null, null, null);
    }

    /** With a value after reset; the capacity grows to hold it. */
    public Entry withInitial(Value value) {
        return new Entry(address, name, type, Math.max(capacity, value.size()), access, mapping, value, low, high);
    }

    /** With a number after reset. */
    public Entry withInitial(long number) {
        return withInitial(Value.of(type, number));
    }

    /** With room for this many octets. */
    public Entry withCapacity(int octets) {
        return new Entry(address, name, type, octets, access, mapping, initial, low, high);
    }

    /** With another mapping ability. */
    public Entry withMapping(Mapping ability) {
        return new Entry(address, name, type, capacity, access, ability, initial, low, high);
    }

    /** With limits on what may be written. */
    public Entry withLimits(@Nullable Value lowest, @Nullable Value highest) {
        return new Entry(address, name, type, capacity, access, mapping, initial, lowest, highest);
    }
}
