package org.taktbus.engine.wire;

import java.lang.invoke.VarHandle;
import org.agrona.BitUtil;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.AtomicBuffer;

/** One writer publishes a block of octets without waiting; readers copy it and retry if it changed meanwhile. */
public final class SequenceLock {
    /** Octets before the block, which hold its sequence number. */
    public static final int HEADER = BitUtil.CACHE_LINE_LENGTH;

    private final AtomicBuffer memory;
    private final int offset;
    private final int size;
    private long written;

    /** A lock on a block of a size, with its header at an aligned offset. */
    public SequenceLock(AtomicBuffer memory, int offset, int size) {
        this.memory = memory;
        this.offset = offset;
        this.size = size;
    }

    /** A lock on a block in memory of its own. */
    public static SequenceLock allocate(int size) {
        return new SequenceLock(Memory.allocate(HEADER + size), 0, size);
    }

    /** Replaces the block with the start of the source. It trusts nothing that it finds in the memory. */
    public void publish(DirectBuffer source) {
        memory.putLongOpaque(offset, written + 1);
        VarHandle.storeStoreFence();
        memory.putBytes(offset + HEADER, source, 0, size);
        written += 2;
        memory.putLongRelease(offset, written);
    }

    /** A number that changes with each publication; 0 before the first. */
    public long sequence() {
        return memory.getLongAcquire(offset);
    }

    /** For the writer: whether the sequence number still is the one that it wrote. */
    public boolean isIntact() {
        return sequence() == written;
    }

    /** Copies the block, and tells whether the copy is whole. */
    public boolean tryCopy(MutableDirectBuffer target) {
        return tryCopy(target, sequence());
    }

    /** Copies the publication with this number, and tells whether it still was that one. */
    public boolean tryCopy(MutableDirectBuffer target, long sequence) {
        if ((sequence & 1) != 0) {
            return false;
        }
        target.putBytes(0, memory, offset + HEADER, size);
        VarHandle.loadLoadFence();
        return memory.getLongOpaque(offset) == sequence;
    }
}
