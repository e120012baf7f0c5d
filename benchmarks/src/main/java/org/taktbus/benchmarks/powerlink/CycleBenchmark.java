package org.taktbus.benchmarks.powerlink;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.taktbus.benchmarks.Loopback;

/** One whole cycle: the managing node and all its controlled nodes. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class CycleBenchmark {
    @Param({"1", "24", "239"})
    public int nodes;

    @Param({"small", "full"})
    public String payload;

    private Loopback loopback;

    @Setup
    public void boot() {
        // Long enough for the wire time of the largest network. Time is virtual, so the length costs nothing.
        loopback = PowerlinkRig.of(nodes, Duration.ofMillis(1 + nodes / 2), payload.equals("full"))
                .loopback();
    }

    @Benchmark
    public long cycle() {
        return loopback.cycle();
    }

    @TearDown
    public void close() {
        loopback.close();
    }
}
