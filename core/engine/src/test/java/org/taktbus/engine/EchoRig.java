package org.taktbus.engine;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.taktbus.engine.sim.SimulatedPort;
import org.taktbus.engine.sim.Simulation;

/** An echo controller and its two devices on a simulation, with the values that went over the wire. */
public final class EchoRig implements AutoCloseable {
    public static final Duration TIMEOUT = Duration.ofSeconds(20);

    public final Simulation simulation;
    public final NetworkPlan plan;
    public final IntOutput valve1;
    public final IntOutput valve2;
    public final IntInput echo1;
    public final SimulatedPort controllerPort;
    public final SimulatedPort port1;
    public final int[] lastSent = new int[100];
    public Network network;
    private final List<Network> devices = new ArrayList<>();

    public EchoRig(Simulation simulation, LossPolicy policy) {
        this.simulation = simulation;
        plan = Echo.controller(policy);
        valve1 = plan.node(1).intOutput("Valve").safeValue(-7);
        valve2 = plan.node(2).intOutput("Valve");
        echo1 = plan.node(1).intInput("Echo");
        controllerPort = simulation.port();
        port1 = simulation.port();
        devices.add(Echo.device(1).open(port1, CycleHandler.NONE));
        devices.add(Echo.device(2).open(simulation.port(), CycleHandler.NONE));
        simulation.intercept((buffer, offset, _) -> {
            if (buffer.getByte(offset + Echo.IS_ANSWER) == 0) {
                lastSent[buffer.getByte(offset + Echo.NODE)] = buffer.getShort(offset + Echo.VALUE, LITTLE_ENDIAN);
            }
            return true;
        });
    }

    public EchoRig(LossPolicy policy) {
        this(Simulation.stepped(7), policy);
    }

    public Network open(RunOptions options, CycleHandler handler) {
        network = plan.open(controllerPort, options, handler);
        network.awaitOperational(TIMEOUT);
        return network;
    }

    public Network open(CycleHandler handler) {
        return open(RunOptions.defaults(), handler);
    }

    /** Opens with a handler that sets the valves to 11 and 22. */
    public Network openSteady() {
        open(cycle -> {
            valve1.set(cycle, 11);
            valve2.set(cycle, 22);
        });
        run(5);
        return network;
    }

    public void run(int millis) {
        simulation.runFor(Duration.ofMillis(millis));
    }

    public List<Integer> sent() {
        return List.of(lastSent[1], lastSent[2]);
    }

    @Override
    public void close() {
        if (network != null) {
            network.close();
        }
        devices.forEach(Network::close);
    }
}
