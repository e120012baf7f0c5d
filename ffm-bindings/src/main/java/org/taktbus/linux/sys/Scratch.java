package org.taktbus.linux.sys;

import java.lang.foreign.Arena;
import org.agrona.concurrent.UnsafeBuffer;

/** Memory for the arguments of calls outside the cycle. It is confined to its thread, so closing it stops no other. */
public final class Scratch implements AutoCloseable {
    private final Arena arena;

    @SuppressWarnings("MustBeClosedChecker") // By close.
    public Scratch() {
        NativeAccess.check();
        arena = Arena.ofConfined();
    }

    /** A zeroed struct. */
    public UnsafeBuffer struct(int size) {
        return new UnsafeBuffer(arena.allocate(size, Long.BYTES).address(), size);
    }

    /** The address of a C string. */
    public long string(String text) {
        return arena.allocateFrom(text).address();
    }

    @Override
    public void close() {
        arena.close();
    }
}
