package org.taktbus.examples;

import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import org.taktbus.engine.DataType;
import org.taktbus.engine.LinkProvider;
import org.taktbus.engine.LossPolicy;
import org.taktbus.engine.Network;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.RealInput;
import org.taktbus.engine.RealOutput;
import org.taktbus.engine.Value;
import org.taktbus.engine.sim.Simulation;
import org.taktbus.powerlink.DeviceDescription;
import org.taktbus.powerlink.Powerlink;
import org.taktbus.powerlink.service.DeviceError;
import org.taktbus.powerlink.service.DeviceService;
import org.taktbus.powerlink.service.Sdo;

/** A POWERLINK device: it heats to the setpoint that it is sent, and stops heating when that turns stale. */
public final class Heater {
    private static final Duration PATIENCE = Duration.ofSeconds(20);
    private static final double AMBIENT = 20;
    private static final double DEGREES_A_CYCLE = 0.1;

    private double degrees = AMBIENT;

    private Heater() {}

    private Network open(LinkProvider link, Path folder) {
        NetworkPlan plan = Powerlink.devices()
                .node(1, DeviceDescription.sampleIo())
                .initialValue(1, "0x1018/4", Value.of(DataType.UNSIGNED32, 4711))
                .storeIn(folder)
                .build();
        RealInput setpoint = plan.node(1).realInput("Setpoint");
        RealOutput temperature = plan.node(1).realOutput("Temperature");
        return plan.open(link, cycle -> {
            boolean heat = setpoint.isFresh(cycle) && degrees < setpoint.get(cycle);
            degrees = Math.max(AMBIENT, degrees + (heat ? DEGREES_A_CYCLE : -DEGREES_A_CYCLE));
            temperature.set(cycle, degrees);
        });
    }

    /** Runs the device under a managing node on the simulator. Its stored parameters go to a folder. */
    public static void run(Path folder, PrintStream out) {
        Simulation simulation = Simulation.stepped(1);
        NetworkPlan plan = Powerlink.managingNode()
                .cycle(Duration.ofMillis(1))
                .node(1, DeviceDescription.sampleIo())
                .onNodeLoss(LossPolicy.STOP_ALL);
        RealOutput setpoint = plan.node(1).realOutput("Setpoint");
        RealInput temperature = plan.node(1).realInput("Temperature");
        try (Network device = new Heater().open(simulation.port(), folder)) {
            try (Network manager = plan.open(simulation.port(), cycle -> setpoint.set(cycle, 60))) {
                manager.awaitOperational(PATIENCE);
                manager.runFor(Duration.ofSeconds(1));
                out.println("heated to " + Math.round(temperature.get(manager.snapshot())));

                Sdo sdo = manager.service(Sdo.class);
                out.println("serial number "
                        + sdo.read(1, "0x1018/4").await(PATIENCE).asLong());
                device.service(DeviceService.class)
                        .raise(1, DeviceError.vendor(1).withRegisterBits(0x08))
                        .await(PATIENCE);
                out.println("error register "
                        + sdo.overUdp().read(1, "0x1001").await(PATIENCE).asLong());
            }
            device.runFor(Duration.ofSeconds(1));
            out.println("without a managing node "
                    + Math.round(device.read(1, "Temperature").await(PATIENCE).asDouble()));
        }
    }

    /** Takes the folder for stored parameters. */
    public static void main(String[] args) {
        run(Path.of(args.length == 0 ? "heater-parameters" : args[0]), System.out);
    }
}
