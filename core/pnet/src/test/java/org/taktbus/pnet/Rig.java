package org.taktbus.pnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.DataType;
import org.taktbus.engine.LossPolicy;
import org.taktbus.engine.Network;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.Pending;
import org.taktbus.engine.RunOptions;
import org.taktbus.engine.ValueType;
import org.taktbus.engine.sim.SimulatedPort;
import org.taktbus.engine.sim.Simulation;
import org.taktbus.pnet.model.PnetDevice;
import org.taktbus.pnet.model.PnetVariable;
import org.taktbus.pnet.service.ErrorCode;
import org.taktbus.pnet.service.PnetClient;
import org.taktbus.pnet.service.PnetException;
import org.taktbus.pnet.service.Reply;

/** A controller and devices on a stepped simulation. */
final class Rig implements AutoCloseable {
    static final Duration TIME = Duration.ofSeconds(60);
    static final Duration CYCLE = Duration.ofMillis(10);
    static final ValueType OCTET = ValueType.of(DataType.UNSIGNED8);
    static final ValueType INT16 = ValueType.of(DataType.INTEGER16);
    static final ValueType REAL = ValueType.of(DataType.REAL32);

    final Simulation simulation;
    final SimulatedPort controllerPort;
    final SimulatedPort devicePort;
    private final List<Network> opened = new ArrayList<>();
    Network controller;
    Network devices;

    Rig(long seed) {
        simulation = Simulation.stepped(seed);
        controllerPort = simulation.port();
        devicePort = simulation.port();
    }

    /** Node 5 with these variables, operational. */
    static Rig of(long seed, PnetVariable... variables) {
        PnetDevice device = PnetDevice.of(variables);
        return new Rig(seed)
                .start(
                        plan(Pnet.controller().node(5, device)),
                        plan(Pnet.devices().node(5, device)),
                        CycleHandler.NONE);
    }

    static NetworkPlan plan(DevicesBuilder builder) {
        return builder.cycle(CYCLE).build();
    }

    static NetworkPlan plan(ControllerBuilder builder) {
        return builder.cycle(CYCLE).onNodeLoss(LossPolicy.CONTINUE);
    }

    Rig start(NetworkPlan controllerPlan, NetworkPlan devicePlan, CycleHandler deviceHandler) {
        devices = open(devicePlan, devicePort, deviceHandler);
        controller = open(controllerPlan, controllerPort, CycleHandler.NONE);
        controller.awaitOperational(TIME);
        return this;
    }

    Network open(NetworkPlan plan, SimulatedPort port, CycleHandler handler) {
        opened.add(plan.open(port, RunOptions.defaults().withListener(_ -> {}), handler));
        return opened.getLast();
    }

    PnetClient client() {
        return controller.service(PnetClient.class);
    }

    void run(int millis) {
        simulation.runFor(Duration.ofMillis(millis));
    }

    void disturb() {
        simulation.setLoss(0.05);
        simulation.setDuplication(0.2);
        simulation.setDelay(0.2, Duration.ofMillis(50));
    }

    static byte[] octets(String hex) {
        return HexFormat.of().parseHex(hex);
    }

    static String data(Pending<Reply> reply) {
        return HexFormat.of().formatHex(reply.await(TIME).data());
    }

    static void assertFails(Pending<?> pending, ErrorCode code) {
        assertThatThrownBy(() -> pending.await(TIME))
                .isInstanceOfSatisfying(
                        PnetException.class, e -> assertThat(e.error()).contains(code));
    }

    @Override
    public void close() {
        opened.reversed().forEach(Network::close);
    }
}
