package org.taktbus.engine.driver;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;

/** The JVM's own count of a thread's heap allocation, which outlives the thread. */
public final class AllocationMeter {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private volatile long threadId;
    private volatile long atEnd;

    /** What the calling thread has allocated. */
    public static long ofCurrentThread() {
        return THREADS.getCurrentThreadAllocatedBytes();
    }

    /** Starts to follow the calling thread. */
    public void begin() {
        // The first call links native code, which must not happen in the cycle.
        atEnd = THREADS.getThreadAllocatedBytes(Thread.currentThread().threadId());
        threadId = Thread.currentThread().threadId();
    }

    /** Keeps the final count; the followed thread calls it last. */
    public void end() {
        atEnd = ofCurrentThread();
        threadId = 0;
    }

    /** The count so far. */
    public long bytes() {
        long id = threadId;
        long live = id == 0 ? -1 : THREADS.getThreadAllocatedBytes(id);
        return live < 0 || threadId == 0 ? atEnd : live;
    }
}
