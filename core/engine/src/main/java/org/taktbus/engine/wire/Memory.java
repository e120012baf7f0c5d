package org.taktbus.engine.wire;

import org.agrona.BitUtil;
import org.agrona.BufferUtil;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.ConfigurationException;

/** Off-heap memory that the garbage collector frees, so that no use after close can crash. */
public final class Memory {
    private Memory() {}

    /** Zeroed memory on a cache-line boundary. */
    public static UnsafeBuffer allocate(int size) {
        checkJvmFlags();
        return new UnsafeBuffer(BufferUtil.allocateDirectAligned(size, BitUtil.CACHE_LINE_LENGTH));
    }

    /** Fails with the flag to add if Agrona cannot reach what it needs. Call before the first use of its buffers. */
    public static void checkJvmFlags() {
        Module agrona = DirectBuffer.class.getModule();
        if (!Object.class.getModule().isExported("jdk.internal.misc", agrona)) {
            throw new ConfigurationException(
                    "Takt needs a JVM flag for Agrona: add --add-opens java.base/jdk.internal.misc="
                            + (agrona.isNamed() ? agrona.getName() : "ALL-UNNAMED"));
        }
    }
}
