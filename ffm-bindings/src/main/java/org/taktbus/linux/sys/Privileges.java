package org.taktbus.linux.sys;

import static org.taktbus.linux.abi.Posix.CAP_IPC_LOCK;
import static org.taktbus.linux.abi.Posix.RLIMIT_MEMLOCK;

import java.nio.file.Path;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.linux.abi.Posix.Rlimit;
import org.taktbus.linux.abi.Syscall;

/** What the calling thread may do. */
public final class Privileges {
    private static final String EFFECTIVE = "CapEff:";
    private static final List<String> WHOLE_USER_RANGE = List.of("0", "0", "4294967295");

    private Privileges() {}

    /** Whether it holds a capability in its own user namespace. */
    public static boolean has(int capability) {
        return KernelFiles.read(Path.of("/proc/thread-self/status"))
                .orElse("")
                .lines()
                .filter(line -> line.startsWith(EFFECTIVE))
                .map(line -> Long.parseUnsignedLong(
                        line.substring(EFFECTIVE.length()).strip(), 16))
                .anyMatch(mask -> (mask >>> capability & 1) != 0);
    }

    /** Whether it holds a capability over the whole machine, which BPF, priorities and locked memory ask for. */
    public static boolean hasOnHost(int capability) {
        return has(capability)
                && KernelFiles.read(Path.of("/proc/self/uid_map"))
                        .map(map -> List.of(map.split("\\s+", -1)).equals(WHOLE_USER_RANGE))
                        .orElse(true);
    }

    /** The octets that it may lock, or {@link Long#MAX_VALUE} for any number. */
    public static long lockableMemory() {
        if (hasOnHost(CAP_IPC_LOCK)) {
            return Long.MAX_VALUE;
        }
        try (Scratch scratch = new Scratch()) {
            UnsafeBuffer limit = scratch.struct(Rlimit.SIZEOF);
            Failure.check(
                    new Kernel().call(Syscall.PRLIMIT64, 0, RLIMIT_MEMLOCK, 0, limit.addressOffset(), 0, 0),
                    "read the limit on locked memory");
            long octets = limit.getLong(Rlimit.RLIM_CUR);
            return octets < 0 ? Long.MAX_VALUE : octets;
        }
    }
}
