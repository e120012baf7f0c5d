package org.taktbus.benchmarks.engine;

import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.UnsafeBuffer;
import org.jctools.queues.varhandle.MpscVarHandleArrayQueue;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.taktbus.engine.wire.Memory;
import org.taktbus.engine.wire.SequenceLock;

/** The ways between the cycle and other threads, both ends on one thread. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class QueueBenchmark {
    private static final int IMAGE = 4096;
    private static final int REQUESTS = 4096;

    private final MpscVarHandleArrayQueue<Object> requests = new MpscVarHandleArrayQueue<>(REQUESTS);
    private final SequenceLock published = SequenceLock.allocate(IMAGE);
    private final UnsafeBuffer image = Memory.allocate(IMAGE);
    private final UnsafeBuffer copy = Memory.allocate(IMAGE);

    /** A request through the queue that the engine uses. */
    @Benchmark
    public boolean request() {
        return requests.offer(this) && requests.relaxedPoll() != null;
    }

    /** An image of 4 KiB, published and copied into a snapshot. */
    @Benchmark
    public boolean snapshot() {
        published.publish(image);
        return published.tryCopy(copy);
    }
}
