package org.taktbus.benchmarks.pnet;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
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
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.DataType;
import org.taktbus.engine.LossPolicy;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.ValueType;
import org.taktbus.pnet.Pnet;
import org.taktbus.pnet.PnetBuilder;
import org.taktbus.pnet.apdu.Readings;
import org.taktbus.pnet.model.PnetDevice;
import org.taktbus.pnet.model.PnetVariable;

/** One whole cycle: a Store and a Load with their responses for each node, of 4 octets or of 54. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class CycleBenchmark {
    @Param({"1", "24", "124"})
    public int nodes;

    @Param({"small", "full"})
    public String payload;

    private Loopback loopback;

    /** A Float32, or as many Integer16 as one APDU holds. */
    static ValueType type(String payload) {
        return payload.equals("full")
                ? ValueType.array(ValueType.of(DataType.INTEGER16), Readings.DEFAULT_MAX_DATA_SIZE / Short.BYTES)
                : ValueType.of(DataType.REAL32);
    }

    @Setup
    public void boot() {
        PnetDevice device =
                PnetDevice.of(PnetVariable.input(1, "In", type(payload)), PnetVariable.output(2, "Out", type(payload)));
        loopback = new Loopback(
                plan(Pnet.controller(), device), CycleHandler.NONE, plan(Pnet.devices(), device), CycleHandler.NONE);
    }

    private NetworkPlan plan(PnetBuilder builder, PnetDevice device) {
        IntStream.rangeClosed(1, nodes).forEach(id -> builder.node(id, device));
        return builder.cycle(Duration.ofMillis(10)).onNodeLoss(LossPolicy.CONTINUE);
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
