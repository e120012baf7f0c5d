package org.taktbus.cli.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordedThread;
import jdk.jfr.consumer.RecordingFile;
import org.taktbus.cli.console.Console;
import org.taktbus.cli.live.Jvm;

/** {@code takt run} as a user starts it: how soon it is operational, its memory, and what the JIT compiler takes back. */
final class StartPart {
    private static final String TAKT = "org.taktbus.cli.Takt";
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final Duration SETTLE = Duration.ofSeconds(2);
    private static final int NODES = 3;
    private static final int ROUNDS = 3;
    private static final Pattern OPERATIONAL = Pattern.compile("node (\\d+): is exchanging data");
    private static final Pattern RESIDENT = Pattern.compile("VmHWM:\\s+(\\d+) kB");

    private final Workbench bench;
    private final Console console;
    private final Results results;
    private final Cable cable;

    StartPart(Workbench bench, Console console, Results results, Cable cable) {
        this.bench = bench;
        this.console = console;
        this.results = results;
        this.cable = cable;
    }

    void run() throws IOException {
        console.status("starting takt run");
        Path network = writeNetwork(bench.extract("org/taktbus/powerlink/takt-io.xdd"));
        Workbench.Job devices = bench.start(
                "takt device",
                Jvm.command(TAKT),
                "device",
                network,
                "--iface",
                cable.devices(),
                "--cpu",
                cable.devicesCpu());
        devices.await(() -> devices.output().contains("powerlink"), PATIENCE);
        List<Double> seconds = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            long start = System.nanoTime();
            Workbench.Job controller = startController(network);
            seconds.add((System.nanoTime() - start) / 1e9);
            LockSupport.parkNanos(SETTLE.toNanos());
            Matcher resident = RESIDENT.matcher(
                    Files.readString(Path.of("/proc/" + controller.process().pid() + "/status")));
            results.put(
                    "resident-memory", resident.find() ? Long.parseLong(resident.group(1)) * 1024 / 1e6 : Double.NaN);
            controller.stop();
        }
        results.put("time-to-operational", Results.median(seconds, time -> time));
        results.put("deoptimisations", (double) countDeoptimisations(network, devices));
        devices.stop();
    }

    private Path writeNetwork(Path description) throws IOException {
        StringBuilder text = new StringBuilder("protocol = 'powerlink'\ncycle = '1ms'\non-node-loss = 'continue'\n");
        for (int id = 1; id <= NODES; id++) {
            text.append(
                    "[[node]]\nid = %d\ndescription = '%s'\ninputs = { a = 'CounterIn' }\noutputs = { b = 'CounterOut' }\n"
                            .formatted(id, description.getFileName()));
        }
        return Files.writeString(bench.file("network.toml"), text);
    }

    private Workbench.Job startController(Path network, String... flags) throws IOException {
        Workbench.Job controller = bench.start(
                "takt run",
                Jvm.command(TAKT, flags),
                "run",
                network,
                "--iface",
                cable.controller(),
                "--cpu",
                cable.controllerCpu(),
                "--share",
                bench.file("shared"));
        controller.await(
                () -> OPERATIONAL
                                .matcher(controller.output())
                                .results()
                                .map(match -> match.group(1))
                                .distinct()
                                .count()
                        == NODES,
                PATIENCE);
        return controller;
    }

    /** Counts them from the first operational cycle, through some lost frames, to just before the stop. */
    private long countDeoptimisations(Path network, Workbench.Job devices) throws IOException {
        Path recording = bench.file("cycle.jfr");
        Workbench.Job controller = startController(
                network,
                "-XX:StartFlightRecording:settings=none,+jdk.Deoptimization#enabled=true,filename=" + recording);
        Instant from = Instant.now().minus(Workbench.POLL.multipliedBy(2));
        LockSupport.parkNanos(SETTLE.toNanos());
        bench.freeze(devices, Duration.ofMillis(10));
        LockSupport.parkNanos(SETTLE.toNanos());
        Instant until = Instant.now();
        controller.stop();
        long count = 0;
        for (RecordedEvent event : RecordingFile.readAllEvents(recording)) {
            RecordedThread thread = event.getThread();
            if (thread != null
                    && "takt-cycle".equals(thread.getJavaName())
                    && event.getStartTime().isAfter(from)
                    && event.getStartTime().isBefore(until)) {
                count++;
            }
        }
        return count;
    }
}
