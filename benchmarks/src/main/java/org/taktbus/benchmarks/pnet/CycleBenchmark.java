package org.taktbus.benchmarks.pnet;

import java.time.Duration;
import org.openjdk.jmh.annotations.Param;
import org.taktbus.benchmarks.Rig;
import org.taktbus.benchmarks.WholeCycle;
import org.taktbus.engine.DataType;
import org.taktbus.engine.LossPolicy;
import org.taktbus.engine.ValueType;
import org.taktbus.pnet.ControllerBuilder;
import org.taktbus.pnet.DevicesBuilder;
import org.taktbus.pnet.Pnet;
import org.taktbus.pnet.apdu.Readings;
import org.taktbus.pnet.model.PnetDevice;
import org.taktbus.pnet.model.PnetVariable;

/** One whole cycle: a Store and a Load with their responses for each node, of 4 octets or of 54. */
public class CycleBenchmark extends WholeCycle {
    @Param({"1", "24", "124"})
    public int nodes;

    /** A Float32, or as many Integer16 as one APDU holds. */
    static ValueType type(String payload) {
        return payload.equals("full")
                ? ValueType.array(ValueType.of(DataType.INTEGER16), Readings.DEFAULT_MAX_DATA_SIZE / Short.BYTES)
                : ValueType.of(DataType.REAL32);
    }

    @Override
    protected Rig rig() {
        PnetDevice device =
                PnetDevice.of(PnetVariable.input(1, "In", type(payload)), PnetVariable.output(2, "Out", type(payload)));
        ControllerBuilder controller = Pnet.controller().cycle(Duration.ofMillis(10));
        DevicesBuilder devices = Pnet.devices().cycle(Duration.ofMillis(10));
        for (int id = 1; id <= nodes; id++) {
            controller.node(id, device);
            devices.node(id, device);
        }
        return new Rig(controller.onNodeLoss(LossPolicy.CONTINUE), devices.build());
    }
}
