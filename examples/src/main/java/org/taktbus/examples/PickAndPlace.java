package org.taktbus.examples;

import java.io.PrintStream;
import java.time.Duration;
import java.util.Locale;
import org.taktbus.engine.BitOutput;
import org.taktbus.engine.Network;
import org.taktbus.motion.AxisGroup;
import org.taktbus.motion.GroupCommands;
import org.taktbus.motion.Limits;
import org.taktbus.motion.Motion;

/**
 * The motion of a gantry that moves parts from a feeder to a tray. It names no protocol: any network will do whose plan
 * has the group "gantry" of a horizontal and a vertical axis in metres. {@link PickAndPlaceOnPowerlink} and
 * {@link PickAndPlaceOnMechatrolink} each set one up.
 */
public final class PickAndPlace {
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final Duration GRIP_TIME = Duration.ofMillis(50);
    private static final Limits APPROACH = Limits.velocity(0.1).acceleration(2).jerk(40);
    private static final double FEEDER = 0.05;
    private static final double TRAY = 0.3;
    private static final double PITCH = 0.04;
    private static final double UP = 0.08;
    private static final double DOWN = 0.01;

    private final Network network;
    private final AxisGroup gantry;
    private final GroupCommands commands;
    private final BitOutput gripper;

    /** A program for a running network. */
    public PickAndPlace(Network network, BitOutput gripper) {
        this.network = network;
        this.gantry = Motion.of(network.plan()).group("gantry");
        this.commands = gantry.commands(network);
        this.gripper = gripper;
    }

    /** Homes the gantry and places some parts. A fault ends it with an exception that names the cause. */
    public void run(int parts, PrintStream out) {
        network.awaitOperational(PATIENCE);
        commands.reset().await(PATIENCE);
        commands.enable().await(PATIENCE);
        commands.home().await(PATIENCE);
        for (int part = 0; part < parts; part++) {
            lower(FEEDER);
            grip(true);
            lift(FEEDER);
            lower(TRAY + part * PITCH);
            grip(false);
            double placedAt = gantry.axes().getFirst().position(network.snapshot());
            out.printf(Locale.ROOT, "part %d placed at %.3f m%n", part + 1, placedAt);
            lift(TRAY + part * PITCH);
        }
        commands.disable().await(PATIENCE);
    }

    private void lower(double station) {
        commands.moveTo(station, UP).await(PATIENCE);
        commands.moveLinear(new double[] {station, DOWN}, APPROACH).await(PATIENCE);
    }

    private void lift(double station) {
        commands.moveLinear(station, UP).await(PATIENCE);
    }

    private void grip(boolean closed) {
        network.execute(cycle -> gripper.set(cycle, closed)).await(PATIENCE);
        network.runFor(GRIP_TIME);
    }
}
