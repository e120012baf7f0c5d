package org.taktbus.linux.sys;

import static org.taktbus.linux.abi.Posix.CAP_IPC_LOCK;
import static org.taktbus.linux.abi.Posix.CAP_SYS_NICE;
import static org.taktbus.linux.abi.Posix.RLIMIT_MEMLOCK;
import static org.taktbus.linux.abi.Posix.RLIMIT_RTPRIO;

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
        return hasOnHost(CAP_IPC_LOCK) ? Long.MAX_VALUE : limit(RLIMIT_MEMLOCK);
    }

    /** The highest real-time priority that it may take, or {@link Long#MAX_VALUE} for any. */
    public static long highestPriority() {
        return hasOnHost(CAP_SYS_NICE) ? Long.MAX_VALUE : limit(RLIMIT_RTPRIO);
    }

    private static long limit(int resource) {
        try (Scratch scratch = new Scratch()) {
            UnsafeBuffer limit = scratch.struct(Rlimit.SIZEOF);
            Failure.check(
                    Kernel.call(Syscall.PRLIMIT64, 0, resource, 0, limit.addressOffset(), 0, 0),
                    "read a resource limit");
            long value = limit.getLong(Rlimit.RLIM_CUR);
            return value < 0 ? Long.MAX_VALUE : value;
        }
    }
}
