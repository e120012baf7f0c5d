package org.taktbus.benchmarks.rapienet;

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
import org.taktbus.rapienet.Rapienet;
import org.taktbus.rapienet.RapienetBuilder;
import org.taktbus.rapienet.model.Identity;
import org.taktbus.rapienet.model.Pdo;
import org.taktbus.rapienet.model.RapienetDevice;
import org.taktbus.rapienet.model.RapienetObject;

/** One whole cycle: a timer-based PDO from each device and one to it, of 36 octets or of 1,400. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class CycleBenchmark {
    static final int SMALL = 36;

    @Param({"1", "24", "239"})
    public int nodes;

    @Param({"small", "full"})
    public String payload;

    private Loopback loopback;

    @Setup
    public void boot() {
        ValueType block = ValueType.string(DataType.OCTET_STRING, payload.equals("full") ? Pdo.MAX_SIZE : SMALL);
        RapienetDevice device = RapienetDevice.builder(Identity.of(0, 1))
                .object(RapienetObject.of(1, "In", block))
                .object(RapienetObject.of(2, "Out", block))
                .transmit(Pdo.timerBased(1, "In"))
                .receive(Pdo.timerBased(1, "Out"))
                .build();
        loopback = new Loopback(
                plan(Rapienet.controller(), device),
                CycleHandler.NONE,
                plan(Rapienet.devices(), device),
                CycleHandler.NONE);
    }

    private NetworkPlan plan(RapienetBuilder builder, RapienetDevice device) {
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
