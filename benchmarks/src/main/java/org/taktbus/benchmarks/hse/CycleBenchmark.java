package org.taktbus.benchmarks.hse;

import java.time.Duration;
import org.openjdk.jmh.annotations.Param;
import org.taktbus.benchmarks.Rig;
import org.taktbus.benchmarks.WholeCycle;
import org.taktbus.engine.DataType;
import org.taktbus.engine.LossPolicy;
import org.taktbus.engine.ValueType;
import org.taktbus.hse.DeviceDescription;
import org.taktbus.hse.DevicesBuilder;
import org.taktbus.hse.Groups;
import org.taktbus.hse.HostBuilder;
import org.taktbus.hse.Hse;
import org.taktbus.hse.apdu.Header;

/** One whole cycle: an information report from each device and one to it, of nine numbers or of 1,400 octets. */
public class CycleBenchmark extends WholeCycle {
    static final int SMALL = 36;
    private static final Duration CYCLE = Duration.ofMillis(1);

    @Param({"1", "24", "239"})
    public int nodes;

    @Override
    protected Rig rig() {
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
        return new Rig(host.onNodeLoss(LossPolicy.CONTINUE), devices.build());
    }
}
