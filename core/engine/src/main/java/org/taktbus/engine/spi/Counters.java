package org.taktbus.engine.spi;

import org.agrona.concurrent.AtomicBuffer;

/** A family of off-heap counters. One thread writes them; any may read. */
public final class Counters<E extends Enum<E>> {
    private final AtomicBuffer memory;
    private final int offset;

    /** A view of one long per constant, from an aligned offset. */
    public Counters(AtomicBuffer memory, int offset) {
        this.memory = memory;
        this.offset = offset;
    }

    /** Adds one. */
    public void increment(E counter) {
        add(counter, 1);
    }

    /** Adds an amount. */
    public void add(E counter, long amount) {
        int at = offset + counter.ordinal() * Long.BYTES;
        memory.putLongRelease(at, memory.getLong(at) + amount);
    }

    /** The current value. */
    public long get(E counter) {
        return memory.getLongAcquire(offset + counter.ordinal() * Long.BYTES);
    }
}
