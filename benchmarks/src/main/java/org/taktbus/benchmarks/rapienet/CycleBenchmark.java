package org.taktbus.benchmarks.rapienet;

import java.time.Duration;
import org.openjdk.jmh.annotations.Param;
import org.taktbus.benchmarks.Rig;
import org.taktbus.benchmarks.WholeCycle;
import org.taktbus.engine.DataType;
import org.taktbus.engine.LossPolicy;
import org.taktbus.engine.ValueType;
import org.taktbus.rapienet.ControllerBuilder;
import org.taktbus.rapienet.DevicesBuilder;
import org.taktbus.rapienet.Rapienet;
import org.taktbus.rapienet.model.Identity;
import org.taktbus.rapienet.model.Pdo;
import org.taktbus.rapienet.model.RapienetDevice;
import org.taktbus.rapienet.model.RapienetObject;

/** One whole cycle: a timer-based PDO from each device and one to it, of 36 octets or of 1,400. */
public class CycleBenchmark extends WholeCycle {
    static final int SMALL = 36;

    @Param({"1", "24", "239"})
    public int nodes;

    @Override
    protected Rig rig() {
        ValueType block = ValueType.string(DataType.OCTET_STRING, payload.equals("full") ? Pdo.MAX_SIZE : SMALL);
        RapienetDevice device = RapienetDevice.builder(Identity.of(0, 1))
                .object(RapienetObject.of(1, "In", block))
                .object(RapienetObject.of(2, "Out", block))
                .transmit(Pdo.timerBased(1, "In"))
                .receive(Pdo.timerBased(1, "Out"))
                .build();
        ControllerBuilder controller = Rapienet.controller().cycle(Duration.ofMillis(10));
        DevicesBuilder devices = Rapienet.devices().cycle(Duration.ofMillis(10));
        for (int id = 1; id <= nodes; id++) {
            controller.node(id, device);
            devices.node(id, device);
        }
        return new Rig(controller.onNodeLoss(LossPolicy.CONTINUE), devices.build());
    }
}
