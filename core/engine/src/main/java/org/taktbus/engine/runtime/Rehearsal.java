package org.taktbus.engine.runtime;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.Network;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.NodeState;
import org.taktbus.engine.RunOptions;
import org.taktbus.engine.driver.ThreadDriver;
import org.taktbus.engine.sim.SimulatedPort;
import org.taktbus.engine.sim.Simulation;

/**
 * Warm-up: runs a plan against its peers on the simulator, so that the JIT compiler has seen the cycle and its fault
 * paths before the first real frame. The user's handler has no part in it.
 */
final class Rehearsal {
    private static final long BUDGET = TimeUnit.MILLISECONDS.toNanos(1500);

    /** The process's CPU time moves in ticks of 10 ms. */
    private static final long QUIET = TimeUnit.MILLISECONDS.toNanos(25);

    private static final int ROUNDS = 5;
    private static final int FRAMES_A_ROUND = 40_000;
    private static final Duration LONGEST_BOOT = Duration.ofSeconds(30);

    private final Simulation simulation = Simulation.stepped(0);
    private final List<RunningNetwork> networks = new ArrayList<>();
    private final List<SimulatedPort> ports = new ArrayList<>();
    private final long end = System.nanoTime() + BUDGET;
    private final Duration cycle;
    private long frames;

    private Rehearsal(Duration cycle) {
        this.cycle = cycle;
        simulation.intercept((_, _, _) -> ++frames > 0);
    }

    static void run(Plan plan) {
        List<NetworkPlan> peers = plan.configuration().rehearsalPeers(plan.layout());
        if (peers.isEmpty()) {
            return;
        }
        Rehearsal rehearsal = new Rehearsal(plan.cycle());
        try {
            rehearsal.join(plan);
            peers.forEach(peer -> rehearsal.join((Plan) peer));
            for (int round = 0; round < ROUNDS && rehearsal.hasTime(); round++) {
                rehearsal.playRound();
                ThreadDriver.rehearse(rehearsal.networks.getFirst().loop());
                rehearsal.awaitCompiler();
            }
        } finally {
            rehearsal.networks.forEach(Network::close);
        }
    }

    private void join(Plan plan) {
        plan.layout().freeze();
        SimulatedPort port = simulation.port();
        ports.add(port);
        networks.add(
                RunningNetwork.open(plan, port, RunOptions.defaults().withListener(_ -> {}), CycleHandler.NONE, true));
    }

    private void playRound() {
        long giveUp = simulation.nanoTime() + LONGEST_BOOT.toNanos();
        runWhile(() -> simulation.nanoTime() < giveUp
                && networks.getFirst().nodes().stream().anyMatch(node -> node.state() != NodeState.OPERATIONAL));
        networks.forEach(Network::resume);
        runFrames(FRAMES_A_ROUND);
        setFaults(0.01);
        runFrames(FRAMES_A_ROUND / 10);
        setFaults(0);
        for (SimulatedPort port : ports.subList(0, 2)) {
            port.stall(cycle.multipliedBy(3));
            simulation.runFor(cycle.multipliedBy(10));
            port.blockTransmit(cycle.multipliedBy(2));
            simulation.runFor(cycle.multipliedBy(10));
        }
        ports.getLast().cut();
        simulation.runFor(cycle.multipliedBy(100));
        ports.getLast().restore();
    }

    private void setFaults(double probability) {
        simulation.setLoss(probability);
        simulation.setDuplication(probability);
        simulation.setDelay(probability, cycle);
    }

    private void runFrames(int count) {
        long lastFrame = frames + count;
        long lastTime = simulation.nanoTime() + count * cycle.toNanos();
        runWhile(() -> frames < lastFrame && simulation.nanoTime() < lastTime);
    }

    private void runWhile(BooleanSupplier condition) {
        while (hasTime() && condition.getAsBoolean()) {
            simulation.runFor(cycle.multipliedBy(20));
        }
    }

    private boolean hasTime() {
        return System.nanoTime() - end < 0;
    }

    /** The compiler takes on less while it has a backlog, and would work that off beside the first real cycles. */
    private void awaitCompiler() {
        if (ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean system) {
            for (long before = -QUIET; hasTime() && system.getProcessCpuTime() - before >= QUIET / 2; ) {
                before = system.getProcessCpuTime();
                LockSupport.parkNanos(QUIET);
            }
        }
    }
}
