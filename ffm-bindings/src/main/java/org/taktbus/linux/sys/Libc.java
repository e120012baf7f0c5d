package org.taktbus.linux.sys;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.taktbus.linux.abi.Posix.MAP_ANONYMOUS;
import static org.taktbus.linux.abi.Posix.MAP_PRIVATE;
import static org.taktbus.linux.abi.Posix.PROT_EXEC;
import static org.taktbus.linux.abi.Posix.PROT_READ;
import static org.taktbus.linux.abi.Posix.PROT_WRITE;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;

/** The few functions of the C library that Takt calls, none of them in the cycle. */
@SuppressWarnings("restricted")
final class Libc {
    private static final int LONGEST_TEXT = 256;
    private static final long MAP_FAILED = -1;

    private Libc() {}

    /** Puts machine code in a read-only page that lasts as long as the process. */
    static MemorySegment executable(byte[] code) {
        long size = code.length;
        FunctionDescriptor mmap =
                FunctionDescriptor.of(JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_INT, JAVA_INT, JAVA_INT, JAVA_LONG);
        FunctionDescriptor mprotect = FunctionDescriptor.of(JAVA_INT, JAVA_LONG, JAVA_LONG, JAVA_INT);
        long address = (long) call("mmap", mmap, 0L, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0L);
        if (address == MAP_FAILED) {
            throw new OutOfMemoryError("no page for the system call's instructions");
        }
        MemorySegment page = MemorySegment.ofAddress(address).reinterpret(size);
        page.copyFrom(MemorySegment.ofArray(code));
        if ((int) call("mprotect", mprotect, address, size, PROT_READ | PROT_EXEC) != 0) {
            throw new IllegalStateException("a security policy forbids this process to make a page executable");
        }
        return page;
    }

    static String strerror(int errno) {
        return ((MemorySegment) call("strerror", FunctionDescriptor.of(ADDRESS, JAVA_INT), errno))
                .reinterpret(LONGEST_TEXT)
                .getString(0);
    }

    private static Object call(String name, FunctionDescriptor type, Object... arguments) {
        Linker linker = Linker.nativeLinker();
        try {
            return linker.downcallHandle(linker.defaultLookup().findOrThrow(name), type)
                    .invokeWithArguments(arguments);
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }
}
