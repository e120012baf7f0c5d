package org.taktbus.benchmarks.hse;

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
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.DataType;
import org.taktbus.engine.LossPolicy;
import org.taktbus.engine.Network;
import org.taktbus.engine.ValueType;
import org.taktbus.hse.DeviceDescription;
import org.taktbus.hse.DevicesBuilder;
import org.taktbus.hse.Groups;
import org.taktbus.hse.HostBuilder;
import org.taktbus.hse.Hse;
import org.taktbus.hse.apdu.Header;

/** One whole cycle: an information report from each device and one to it, of nine numbers or of 1,400 octets. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class CycleBenchmark {
    static final int SMALL = 36;
    private static final Duration CYCLE = Duration.ofMillis(1);

    @Param({"1", "24", "239"})
    public int nodes;

    @Param({"small", "full"})
    public String payload;

    private Loopback loopback;

    @Setup
    public void boot() {
        ValueType block = payload.equals("full")
                ? ValueType.string(DataType.OCTET_STRING, Header.MAX_VALUE)
                : ValueType.array(ValueType.of(DataType.REAL32), SMALL / Float.BYTES);
        DeviceDescription device = DeviceDescription.builder()
                .input(1000, "In", block)
                .output(1001, "Out", block)
                .build();
        Groups groups =
                Groups.management("239.255.0.1").withInputs("239.255.0.2").withOutputs("239.255.0.3");
        HostBuilder host = Hse.host(groups).cycle(CYCLE);
        DevicesBuilder devices = Hse.devices(groups).cycle(CYCLE);
        for (int id = 1; id <= nodes; id++) {
            String address = "10.0.0." + id;
            host.node(id, device);
            devices.node(id, device, node -> node.address(address));
        }
        loopback = new Loopback(
                host.onNodeLoss(LossPolicy.CONTINUE), CycleHandler.NONE, devices.build(), CycleHandler.NONE);
        check();
    }

    @Benchmark
    public long cycle() {
        return loopback.cycle();
    }

    /** JMH would count the ending of the sessions as allocation of the last cycles, so they are left to the fork's end. */
    @TearDown
    public void check() {
        Network host = loopback.controller();
        if (host.failure().isPresent() || host.counters().getOrDefault("node-losses", 0L) != 0) {
            throw new IllegalStateException("the network did not stay up: " + host.events());
        }
    }
}
