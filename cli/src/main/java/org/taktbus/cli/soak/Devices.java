package org.taktbus.cli.soak;

import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.taktbus.cli.console.Failures;
import org.taktbus.cli.console.StopSignal;
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.IntInput;
import org.taktbus.engine.IntOutput;
import org.taktbus.engine.Network;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.RunOptions;
import org.taktbus.linux.Links;
import org.taktbus.motion.sim.SimulatedServo;
import org.taktbus.powerlink.DeviceDescription;
import org.taktbus.powerlink.DevicesBuilder;
import org.taktbus.powerlink.Powerlink;

/** Some of the soak's nodes, in a process that can be killed. It ends when its input does, so it leaves no orphan. */
final class Devices {
    private Devices() {}

    /** Takes the interface, the cycle time, the priority or 0, and the node ids. */
    public static void main(String[] arguments) throws IOException {
        // Ctrl-C reaches this process too, and the drives must outlast the controller's stop.
        StopSignal.ownProcess();
        StopSignal.catchSignals();
        List<Integer> ids =
                Arrays.stream(arguments).skip(3).map(Integer::valueOf).toList();
        DevicesBuilder devices = Powerlink.devices().cycle(Duration.parse(arguments[1]));
        for (int id : ids) {
            if (id == Controller.IO_NODE) {
                devices.node(id, DeviceDescription.sampleIo());
            } else {
                devices.servo(id, SimulatedServo.create().watchdog(Controller.LOSS_TIME));
            }
        }
        NetworkPlan plan = devices.build();
        CycleHandler handler = ids.contains(Controller.IO_NODE) ? echo(plan) : CycleHandler.NONE;
        RunOptions options =
                RunOptions.defaults().withWarmUp(false).withSpin(Duration.ZERO).withListener(_ -> {});
        int priority = Integer.parseInt(arguments[2]);
        options = priority == 0 ? options : options.withPriority(priority);
        try (Network _ = plan.open(Links.afPacket(arguments[0]), options, handler)) {
            System.in.readAllBytes();
        }
        StopSignal.exit(Failures.DONE);
    }

    private static CycleHandler echo(NetworkPlan plan) {
        IntInput counter = plan.node(Controller.IO_NODE).intInput("CounterOut");
        IntOutput echo = plan.node(Controller.IO_NODE).intOutput("CounterIn");
        return cycle -> echo.set(cycle, counter.get(cycle));
    }
}
