package org.taktbus.linux.sys;

import java.lang.foreign.MemorySegment;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.wire.Memory;
import org.taktbus.linux.abi.Syscall;

/**
 * Makes system calls without allocating. A failure is the negated error number. An instance holds that number between
 * the call and its reading, so one thread at a time uses it.
 *
 * <p>Like every class that the cycle runs, this one has no string literal: the JVM creates all of a class's strings on
 * the thread that makes one of its methods hot.
 */
public final class Kernel {
    private final UnsafeBuffer state;
    private final MemorySegment stateSegment;

    @SuppressWarnings("restricted")
    public Kernel() {
        NativeAccess.check();
        state = Memory.allocate(Libc.STATE_SIZE);
        stateSegment = MemorySegment.ofAddress(state.addressOffset()).reinterpret(Libc.STATE_SIZE);
    }

    public long call(Syscall call, long a, long b, long c) {
        return call(call, a, b, c, 0, 0, 0);
    }

    public long call(Syscall call, long a, long b, long c, long d, long e, long f) {
        long result;
        try {
            result = (long)
                    Libc.SYSCALL.invokeExact(stateSegment, (long) call.number(NativeAccess.X86), a, b, c, d, e, f);
        } catch (Throwable impossible) {
            throw new IllegalStateException(impossible);
        }
        // Read even on success, which keeps the state's memory alive through the call.
        int errno = state.getInt(Libc.ERRNO);
        return result == -1 ? -errno : result;
    }
}
