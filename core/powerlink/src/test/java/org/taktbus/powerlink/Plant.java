package org.taktbus.powerlink;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import org.taktbus.engine.DataType;
import org.taktbus.engine.IntInput;
import org.taktbus.engine.IntOutput;
import org.taktbus.engine.LossPolicy;
import org.taktbus.engine.Network;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.RunOptions;
import org.taktbus.engine.Value;
import org.taktbus.engine.sim.SimulatedPort;
import org.taktbus.engine.sim.Simulation;
import org.taktbus.powerlink.service.Sdo;

/** Our managing node and two sample devices on the simulator, through the public API alone. */
final class Plant implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofHours(1);
    private static final DeviceDescription IO = DeviceDescription.sampleIo();

    final Simulation simulation;
    final Network devices;
    final Network manager;
    final Sdo sdo;
    final List<SimulatedPort> ports;

    /** Cycles in which node 1 has echoed the count of two cycles before, and those in which it has not. */
    long echoed;

    long unechoed;

    private int count;

    Plant(long seed, Duration cycle, int mtu) {
        simulation = Simulation.stepped(seed);
        ports = List.of(simulation.port(), simulation.port());
        RunOptions quiet = RunOptions.defaults().withListener(_ -> {});
        NetworkPlan played = Powerlink.devices().node(1, IO).node(2, IO).build();
        IntInput given = played.node(1).intInput("CounterOut");
        IntOutput returned = played.node(1).intOutput("CounterIn");
        devices = played.open(ports.get(0), quiet, turn -> returned.set(turn, given.get(turn)));
        NetworkPlan plan = Powerlink.managingNode()
                .cycle(cycle)
                .mtu(mtu)
                .node(1, IO)
                .node(2, IO)
                .onNodeLoss(LossPolicy.CONTINUE);
        IntOutput sent = plan.node(1).intOutput("CounterOut");
        IntInput echo = plan.node(1).intInput("CounterIn");
        manager = plan.open(ports.get(1), quiet, turn -> {
            boolean right = echo.isFresh(turn) && echo.get(turn) == count - 1;
            echoed += right ? 1 : 0;
            unechoed += right ? 0 : 1;
            sent.set(turn, ++count);
        });
        sdo = manager.service(Sdo.class);
        settle();
    }

    /** Waits for the network to be up, and counts from there. */
    void settle() {
        manager.awaitOperational(Duration.ofMinutes(10));
        simulation.runFor(manager.plan().cycle().multipliedBy(10));
        echoed = 0;
        unechoed = 0;
    }

    Sdo sdo(boolean overUdp) {
        return overUdp ? sdo.overUdp() : sdo;
    }

    static Value noise(long seed, int size) {
        byte[] octets = new byte[size];
        new SplittableRandom(seed).nextBytes(octets);
        return Value.ofOctets(DataType.DOMAIN, octets);
    }

    void assertUndisturbed() {
        assertThat(echoed).isPositive();
        assertThat(unechoed).as("cycles without the echo").isZero();
        assertThat(manager.timing().missedCycles()).isZero();
        assertThat(manager.counters()).containsEntry("node-losses", 0L);
        assertThat(devices.counters()).containsEntry("soc-lost", 0L).containsEntry("preq-lost", 0L);
    }

    @Override
    public void close() {
        manager.close();
        devices.close();
    }
}
