package org.taktbus.benchmarks.mechatrolink;

import java.time.Duration;
import org.openjdk.jmh.annotations.Param;
import org.taktbus.benchmarks.Rig;
import org.taktbus.benchmarks.WholeCycle;
import org.taktbus.engine.DataType;
import org.taktbus.engine.LossPolicy;
import org.taktbus.mechatrolink.DevicesBuilder;
import org.taktbus.mechatrolink.MasterBuilder;
import org.taktbus.mechatrolink.Mechatrolink;
import org.taktbus.mechatrolink.PduForm;
import org.taktbus.mechatrolink.SlaveDescription;
import org.taktbus.mechatrolink.pdu.Address;

/** One whole synchronous cycle: DATA_RWA and its response for each slave, with 4 octets of data or 60. */
public class CycleBenchmark extends WholeCycle {
    private static final int FULL_WORDS = 15;

    @Param({"1", "24", "62"})
    public int nodes;

    @Override
    protected Rig rig() {
        boolean full = payload.equals("full");
        SlaveDescription slave = SlaveDescription.io(full ? PduForm.ENHANCED_64 : PduForm.ENHANCED_8);
        for (int word = 0; word < (full ? FULL_WORDS : 1); word++) {
            slave = slave.withInput("In" + word, DataType.INTEGER32).withOutput("Out" + word, DataType.INTEGER32);
        }
        MasterBuilder master = Mechatrolink.master().cycle(Duration.ofMillis(1));
        DevicesBuilder devices = Mechatrolink.devices();
        for (int i = 0; i < nodes; i++) {
            master.node(Address.FIRST_SLAVE + i, slave);
            devices.node(Address.FIRST_SLAVE + i, slave);
        }
        return new Rig(master.onNodeLoss(LossPolicy.CONTINUE), devices.build());
    }
}
