package org.taktbus.linux.sys;

import static org.taktbus.linux.abi.Errno.EINTR;
import static org.taktbus.linux.abi.Posix.O_CLOEXEC;
import static org.taktbus.linux.abi.Socket.SOCK_CLOEXEC;

import java.nio.file.Path;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.linux.abi.Syscall;

/** A file descriptor, and the calls on it that are made outside the cycle. Any thread. */
public final class Descriptor implements AutoCloseable {
    private static final int AT_WORKING_DIRECTORY = -100;

    private int number;

    /** Takes over a descriptor that a call returned. */
    public Descriptor(long number) {
        this.number = (int) number;
    }

    /** Calls {@code socket}, and gives its result. */
    public static long socket(int family, int type, int protocol) {
        NativeAccess.check();
        return Kernel.call(Syscall.SOCKET, family, type | SOCK_CLOEXEC, protocol);
    }

    /** Calls {@code open}, and gives its result. */
    public static long open(Path file, int flags) {
        try (Scratch scratch = new Scratch()) {
            long name = scratch.string(file.toAbsolutePath().toString());
            return Kernel.call(Syscall.OPENAT, AT_WORKING_DIRECTORY, name, flags | O_CLOEXEC);
        }
    }

    /** The number, or -1 once closed. */
    public synchronized int number() {
        return number;
    }

    /** Makes a call whose first argument is this descriptor. */
    public synchronized long call(Syscall call, long b, long c, long d, long e) {
        long result;
        do {
            result = Kernel.call(call, number, b, c, d, e, 0);
        } while (result == -EINTR);
        return result;
    }

    public long ioctl(int request, long argument) {
        return call(Syscall.IOCTL, request, argument, 0, 0);
    }

    public long bind(DirectBuffer address) {
        return call(Syscall.BIND, address.addressOffset(), address.capacity(), 0, 0);
    }

    public long setOption(int level, int name, DirectBuffer value) {
        return call(Syscall.SETSOCKOPT, level, name, value.addressOffset(), value.capacity());
    }

    public long setOption(int level, int name, int value) {
        try (Scratch scratch = new Scratch()) {
            UnsafeBuffer cell = scratch.struct(Integer.BYTES);
            cell.putInt(0, value);
            return setOption(level, name, cell);
        }
    }

    public long getOption(int level, int name, MutableDirectBuffer value) {
        try (Scratch scratch = new Scratch()) {
            UnsafeBuffer length = scratch.struct(Integer.BYTES);
            length.putInt(0, value.capacity());
            return call(Syscall.GETSOCKOPT, level, name, value.addressOffset(), length.addressOffset());
        }
    }

    @Override
    public synchronized void close() {
        if (number >= 0) {
            Kernel.call(Syscall.CLOSE, number, 0, 0);
            number = -1;
        }
    }
}
