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
import org.taktbus.engine.ValueType;
import org.taktbus.hse.DeviceDescription;
import org.taktbus.hse.DevicesBuilder;
import org.taktbus.hse.Groups;
import org.taktbus.hse.HostBuilder;
import org.taktbus.hse.Hse;
import org.taktbus.hse.apdu.Header;

/** One whole cycle: an information report from each device and one to it, of 36 octets or of 1,400. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class CycleBenchmark {
    private static final int SMALL = 36;
    private static final Duration CYCLE = Duration.ofMillis(1);

    @Param({"1", "24", "239"})
    public int nodes;

    @Param({"small", "full"})
    public String payload;

    private Loopback loopback;

    /** Numbers, since each must have its octets turned round. */
    static ValueType block(String payload) {
        return ValueType.array(
                ValueType.of(DataType.REAL32), (payload.equals("full") ? Header.MAX_VALUE : SMALL) / Float.BYTES);
    }

    @Setup
    public void boot() {
        DeviceDescription device = DeviceDescription.builder()
                .input(1000, "In", block(payload))
                .output(1001, "Out", block(payload))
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
