package org.taktbus.linux.ring;

import static org.taktbus.linux.abi.Posix.POLLIN;
import static org.taktbus.linux.abi.Socket.SOL_SOCKET;
import static org.taktbus.linux.abi.Socket.SO_ERROR;

import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.wire.Memory;
import org.taktbus.linux.abi.Posix.Pollfd;
import org.taktbus.linux.abi.Posix.Timespec;
import org.taktbus.linux.abi.Syscall;
import org.taktbus.linux.sys.Kernel;

/** Sleeps until one of some sockets has a frame. For the cycle thread. */
public final class Waiter {
    private static final long NANOS_PER_SECOND = 1_000_000_000;
    private static final int ERROR = Timespec.SIZEOF;
    private static final int ERROR_SIZE = ERROR + Integer.BYTES;
    private static final int ENTRIES = ERROR_SIZE + Integer.BYTES;

    private final int[] sockets;
    private final UnsafeBuffer arguments;

    public Waiter(int... sockets) {
        this.sockets = sockets.clone();
        arguments = Memory.allocate(ENTRIES + sockets.length * Pollfd.SIZEOF);
        for (int i = 0; i < sockets.length; i++) {
            arguments.putInt(ENTRIES + i * Pollfd.SIZEOF + Pollfd.FD, sockets[i]);
            arguments.putShort(ENTRIES + i * Pollfd.SIZEOF + Pollfd.EVENTS, (short) POLLIN);
        }
    }

    /** Sleeps for at most this long. True means that a socket reported an error, which has been cleared. */
    public boolean sleep(long nanos) {
        long base = arguments.addressOffset();
        arguments.putLong(Timespec.TV_SEC, nanos / NANOS_PER_SECOND);
        arguments.putLong(Timespec.TV_NSEC, nanos % NANOS_PER_SECOND);
        Kernel.call(Syscall.PPOLL, base + ENTRIES, sockets.length, base);
        boolean failed = false;
        for (int i = 0; i < sockets.length; i++) {
            if ((arguments.getShort(ENTRIES + i * Pollfd.SIZEOF + Pollfd.REVENTS) & ~POLLIN) != 0) {
                // An interface that goes down leaves an error on the socket, which ends every sleep until it is read.
                arguments.putInt(ERROR_SIZE, Integer.BYTES);
                Kernel.call(Syscall.GETSOCKOPT, sockets[i], SOL_SOCKET, SO_ERROR, base + ERROR, base + ERROR_SIZE, 0);
                failed = true;
            }
        }
        return failed;
    }
}
