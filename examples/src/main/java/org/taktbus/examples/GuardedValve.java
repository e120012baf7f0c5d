package org.taktbus.examples;

import java.time.Duration;
import org.taktbus.engine.BitInput;
import org.taktbus.engine.BitOutput;
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.IntInput;
import org.taktbus.engine.IntOutput;
import org.taktbus.engine.LinkProvider;
import org.taktbus.engine.LossPolicy;
import org.taktbus.engine.Network;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.sim.Simulation;
import org.taktbus.powerlink.DeviceDescription;
import org.taktbus.powerlink.Powerlink;

/** Opens a valve while a guard is closed. The I/O node is simulated, so it runs anywhere. */
public final class GuardedValve {
    private GuardedValve() {}

    /** Runs for a moment, and prints what the node was told. */
    public static void main(String[] arguments) {
        NetworkPlan node =
                Powerlink.devices().node(1, DeviceDescription.sampleIo()).build();
        BitOutput guardSwitch = node.node(1).bitOutput("GuardClosed");
        IntInput valveCoil = node.node(1).intInput("AnalogOut1");
        Simulation simulation = Simulation.stepped(1);
        try (Network device = node.open(simulation.port(), cycle -> guardSwitch.set(cycle, true))) {
            control(simulation.port(), () -> System.out.println("valve " + valveCoil.get(device.snapshot())));
        }
    }

    private static void control(LinkProvider link, Runnable report) {
        NetworkPlan plan = Powerlink.managingNode()
                .cycle(Duration.ofMillis(1))
                .node(1, DeviceDescription.sampleIo()) // or DeviceDescription.load(Path.of("io.xdd"))
                .onNodeLoss(LossPolicy.STOP_ALL);
        BitInput guardClosed = plan.node(1).bitInput("GuardClosed");
        IntOutput valve = plan.node(1).intOutput("AnalogOut1");

        CycleHandler control =
                cycle -> valve.set(cycle, guardClosed.isFresh(cycle) && guardClosed.get(cycle) ? 1200 : 0);

        try (Network network = plan.open(link, control)) { // Links.afPacket("eth1"), or a simulation's port
            network.awaitOperational(Duration.ofSeconds(10));
            network.runFor(Duration.ofSeconds(1));
            report.run();
        } // stops the axes, then the outputs, then the cycle
    }
}
