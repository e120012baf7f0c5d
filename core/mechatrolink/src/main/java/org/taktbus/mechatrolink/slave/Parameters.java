package org.taktbus.mechatrolink.slave;

import java.util.Arrays;
import java.util.Map;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.taktbus.engine.Value;
import org.taktbus.mechatrolink.pdu.Status;

/** A slave's parameters: the values in use, the stored ones, and the factory's. Storage lasts as long as the run. */
final class Parameters {
    private static final int SLOT = Long.BYTES;

    private final int[] numbers;
    private final int[] sizes;
    private final byte[] factory;
    private final byte[] inUse;
    private final byte[] stored;

    Parameters(Map<Integer, Value> declared) {
        numbers = declared.keySet().stream().mapToInt(Integer::intValue).toArray();
        sizes = declared.values().stream().mapToInt(Value::size).toArray();
        factory = new byte[numbers.length * SLOT];
        int at = 0;
        for (Value value : declared.values()) {
            System.arraycopy(value.octets(), 0, factory, at, value.size());
            at += SLOT;
        }
        inUse = factory.clone();
        stored = factory.clone();
    }

    /** Copies a parameter of that very size into a buffer, and gives cmd_alm. */
    int read(int number, int size, boolean fromStore, MutableDirectBuffer target, int offset) {
        int at = find(number, size);
        if (at < 0) {
            return Status.DATA_RANGE;
        }
        target.putBytes(offset, fromStore ? stored : inUse, at, size);
        return 0;
    }

    /** Sets a parameter of that very size, and gives cmd_alm. A stored value is also put in use. */
    int write(int number, int size, boolean toStore, DirectBuffer source, int offset) {
        int at = find(number, size);
        if (at < 0) {
            return Status.DATA_RANGE;
        }
        source.getBytes(offset, inUse, at, size);
        if (toStore) {
            source.getBytes(offset, stored, at, size);
        }
        return 0;
    }

    private int find(int number, int size) {
        int index = Arrays.binarySearch(numbers, number);
        return index >= 0 && sizes[index] == size ? index * SLOT : -1;
    }

    void storeAll() {
        System.arraycopy(inUse, 0, stored, 0, stored.length);
    }

    void restoreFactory() {
        System.arraycopy(factory, 0, inUse, 0, inUse.length);
        storeAll();
    }
}
