package org.taktbus.cli.demo;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.taktbus.cli.console.Console;
import org.taktbus.cli.console.StopSignal;
import org.taktbus.cli.live.CycleOptions;
import org.taktbus.cli.live.LinkKind;
import org.taktbus.cli.live.PrivateNetwork;
import org.taktbus.cli.live.Report;
import org.taktbus.cli.live.Watch;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.Network;
import org.taktbus.engine.NetworkEvent;
import org.taktbus.engine.NetworkException;
import org.taktbus.engine.RunOptions;
import org.taktbus.engine.text.Printable;
import org.taktbus.engine.text.Suggestions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code takt demo}. */
@Command(name = "demo", description = "Runs a controller and simulated devices; no hardware is needed or touched.")
public final class DemoCommand implements Callable<Integer> {
    private static final Duration DEFAULT_TIME = Duration.ofSeconds(5);
    private static final Duration BOOT_TIME = Duration.ofSeconds(20);
    private static final int BOOT_CYCLES_A_NODE = 300;

    @Option(
            names = "--protocol",
            paramLabel = "P",
            description = "powerlink (the default), mechatrolink, hse, rapienet or pnet.")
    String protocol = "powerlink";

    @Option(
            names = "--link",
            paramLabel = "L",
            description = {
                "packet or xdp: kernel rings in a private network namespace. sim: the simulator.",
                "auto (the default): packet where that is allowed, otherwise sim."
            })
    LinkKind link = LinkKind.AUTO;

    @Option(names = "--nodes", paramLabel = "N", description = "The number of devices. Default: 3.")
    int nodes = 3;

    @Option(names = "--cycle", paramLabel = "T", description = "The cycle time. Default: 1ms.")
    Duration cycleTime = Duration.ofMillis(1);

    @Option(names = PrivateNetwork.INSIDE, hidden = true)
    boolean inside;

    @Mixin
    CycleOptions cycle = new CycleOptions();

    @Mixin
    Console console = new Console();

    static Map<String, Demo.Factory> demos() {
        Map<String, Demo.Factory> demos = new TreeMap<>();
        demos.put("powerlink", PowerlinkDemo.FACTORY);
        demos.put("mechatrolink", MechatrolinkDemo::new);
        demos.put("rapienet", RapienetDemo::new);
        demos.put("pnet", PnetDemo::new);
        demos.put("hse", HseDemo.FACTORY);
        return demos;
    }

    @Override
    public Integer call() {
        Demo.Factory factory = demos().get(protocol.toLowerCase(Locale.ROOT));
        if (factory == null) {
            throw new ConfigurationException(
                    "there is no protocol '" + protocol + "'" + Suggestions.hint(protocol, demos().keySet()));
        }
        if (nodes < 1 || !cycleTime.isPositive()) {
            throw new ConfigurationException("--nodes and --cycle must be above 0");
        }
        if (link == LinkKind.VFIO) {
            throw new ConfigurationException("--link vfio drives a real NIC: use it with takt run or takt device");
        }
        RunOptions options = cycle.options();
        Wiring wiring;
        try {
            if (link != LinkKind.SIM && !inside) {
                return PrivateNetwork.runInside(console.arguments());
            }
            wiring = link == LinkKind.SIM
                    ? Wiring.simulated()
                    : factory.wire(link == LinkKind.AUTO ? LinkKind.PACKET : link);
        } catch (NetworkException e) {
            if (link != LinkKind.AUTO) {
                throw e;
            }
            console.note("using the simulator: " + e.getMessage());
            wiring = Wiring.simulated();
        }
        Demo demo = wiring.kind() == LinkKind.SIM
                ? factory.create(nodes, cycleTime)
                : factory.createForVeth(nodes, cycleTime);
        return run(demo, wiring, options);
    }

    private int run(Demo demo, Wiring wiring, RunOptions options) {
        Watch watch = new Watch(console);
        Duration time = cycle.duration().orElse(DEFAULT_TIME);
        // The devices share the controller's code, which its warm-up covers.
        RunOptions deviceOptions =
                RunOptions.defaults().withSpin(options.spin()).withWarmUp(false).withListener(this::showDeviceError);
        Report report;
        console.status("warming up...");
        try (Network devices = demo.devices().open(wiring.devices(), deviceOptions, demo.devicesHandler());
                Network network =
                        demo.controller().open(wiring.controller(), watch.options(options), demo.controllerHandler())) {
            watch.announce(network);
            if (watch.awaitOperational(
                    network, BOOT_TIME.plus(cycleTime.multipliedBy((long) BOOT_CYCLES_A_NODE * nodes)))) {
                demo.begin(network, time);
                watch.follow(network, Optional.of(time), demo::describe);
                if (!StopSignal.isRaised()) {
                    demo.end(network);
                }
            }
            report = new Report(network, wiring.name());
            devices.timing()
                    .allocatedBytes()
                    .ifPresent(bytes -> report.json().addProperty("devicesAllocatedBytes", bytes));
            demo.report(network, report);
        }
        if (wiring.kind() == LinkKind.SIM) {
            report.addLine("times are the simulator's virtual ones, and say nothing about this host");
        }
        return report.print(console, report.missingNodes());
    }

    private void showDeviceError(NetworkEvent event) {
        if (event.severity() == NetworkEvent.Severity.ERROR) {
            console.note("devices: " + Printable.line(event.toString()));
        }
    }
}
