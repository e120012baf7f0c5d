package org.taktbus.engine.runtime;

import java.lang.invoke.VarHandle;
import org.agrona.BitUtil;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.AtomicBuffer;

/** One writer publishes a block of octets without waiting; readers copy it and retry if it changed meanwhile. */
final class SequenceLock {
    /** Octets before the block, which hold its sequence number. */
    static final int HEADER = BitUtil.CACHE_LINE_LENGTH;

    private final AtomicBuffer memory;
    private final int offset;
    private final int size;
    private long sequence;

    SequenceLock(AtomicBuffer memory, int offset, int size) {
        this.memory = memory;
        this.offset = offset;
        this.size = size;
    }

    void publish(DirectBuffer source) {
        memory.putLongOpaque(offset, sequence + 1);
        VarHandle.storeStoreFence();
        memory.putBytes(offset + HEADER, source, 0, size);
        sequence += 2;
        memory.putLongRelease(offset, sequence);
    }

    /** Copies the block, and tells whether the copy is whole. */
    boolean tryCopy(MutableDirectBuffer target) {
        long before = memory.getLongAcquire(offset);
        if ((before & 1) != 0) {
            return false;
        }
        target.putBytes(0, memory, offset + HEADER, size);
        VarHandle.loadLoadFence();
        return memory.getLongOpaque(offset) == before;
    }
}
