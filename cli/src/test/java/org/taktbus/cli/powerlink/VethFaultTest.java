package org.taktbus.cli.powerlink;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.taktbus.cli.Invocation;
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.IntInput;
import org.taktbus.engine.IntOutput;
import org.taktbus.engine.LinkProvider;
import org.taktbus.engine.LossPolicy;
import org.taktbus.engine.Network;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.NodeState;
import org.taktbus.engine.RunOptions;
import org.taktbus.linux.Links;
import org.taktbus.powerlink.DeviceDescription;
import org.taktbus.powerlink.Powerlink;
import org.taktbus.testing.Child;
import org.taktbus.testing.Namespace;
import org.taktbus.testing.Namespaces;
import org.taktbus.testing.Needs;

/** The faults in which the kernel has a part. Most of each is waiting, so they run side by side. */
@Tag("slow")
class VethFaultTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final Duration OUTAGE = Duration.ofSeconds(6);
    private static final RunOptions OPTIONS =
            RunOptions.defaults().withWarmUp(false).withSpin(Duration.ZERO).withListener(_ -> {});
    private static final DeviceDescription IO = DeviceDescription.sampleIo();

    private interface Scenario {
        void play(Plant plant) throws Exception;
    }

    /** A managing node and two echoing nodes, each in a namespace, on a hub. */
    private static final class Plant implements AutoCloseable {
        final Namespaces net = new Namespaces();
        final Namespace[] spaces = {net.create(), net.create(), net.create()};
        final Namespace hub = net.hub("plk0", spaces);
        final List<Network> opened = new ArrayList<>();
        final Function<String, LinkProvider> links;

        Plant(Function<String, LinkProvider> links) {
            this.links = links;
        }

        Network open(int place, NetworkPlan plan, CycleHandler handler) {
            opened.add(spaces[place].call(() -> plan.open(links.apply("plk0"), OPTIONS, handler)));
            return opened.getLast();
        }

        void startDevice(int id) {
            NetworkPlan plan = Powerlink.devices()
                    .cycle(Duration.ofMillis(20))
                    .node(id, IO)
                    .build();
            IntInput command = plan.node(id).intInput("CounterOut");
            IntOutput echo = plan.node(id).intOutput("CounterIn");
            open(id, plan, cycle -> echo.set(cycle, command.get(cycle)));
        }

        Network startManager(long command) {
            NetworkPlan plan = Powerlink.managingNode()
                    .cycle(Duration.ofMillis(20))
                    .lossTime(Duration.ofSeconds(1))
                    .listenTime(Duration.ofMillis(100))
                    .node(1, IO)
                    .node(2, IO)
                    .onNodeLoss(LossPolicy.CONTINUE);
            IntOutput output = plan.node(1).intOutput("CounterOut");
            plan.node(1).intInput("CounterIn");
            return open(0, plan, cycle -> output.set(cycle, command));
        }

        @Override
        public void close() {
            opened.reversed().forEach(Network::close);
            net.close();
        }
    }

    private static void await(Network network, BooleanSupplier condition) {
        long end = System.nanoTime() + PATIENCE.toNanos();
        while (!condition.getAsBoolean()) {
            assertThat(System.nanoTime() - end)
                    .as(() -> network.events().toString())
                    .isNegative();
            network.runFor(Duration.ofMillis(20));
        }
    }

    private static void awaitEcho(Network network, long command) {
        network.awaitOperational(PATIENCE);
        IntInput echo = network.plan().node(1).intInput("CounterIn");
        await(network, () -> echo.isFresh(network.snapshot()) && echo.get(network.snapshot()) == command);
    }

    private static void pullTheCable(Plant plant) {
        plant.startDevice(1);
        plant.startDevice(2);
        Network network = plant.startManager(7);
        awaitEcho(network, 7);
        plant.hub.cut("port0");
        network.runFor(OUTAGE);
        assertThat(network.nodes()).allMatch(node -> node.state() == NodeState.ABSENT);
        plant.hub.mend("port0");
        awaitEcho(network, 7);
    }

    private static void startWithoutALink(Plant plant) {
        plant.startDevice(1);
        plant.startDevice(2);
        plant.hub.cut("port0");
        Network network = plant.startManager(7);
        network.runFor(OUTAGE);
        assertThat(network.nodes()).allMatch(node -> node.state() == NodeState.ABSENT);
        plant.hub.mend("port0");
        awaitEcho(network, 7);
    }

    private static void restartTheManager(Plant plant) {
        plant.startDevice(1);
        plant.startDevice(2);
        Network first = plant.startManager(7);
        awaitEcho(first, 7);
        first.close();
        awaitEcho(plant.startManager(8), 8);
    }

    private static Path description(Path folder) throws IOException {
        try (InputStream in = DeviceDescription.class.getResourceAsStream("takt-io.xdd")) {
            return Files.write(Files.createTempFile(folder, "io", ".xdd"), in.readAllBytes());
        }
    }

    private static void killADevice(Plant plant, Path folder) throws IOException {
        List<String> device = Invocation.command("device", description(folder), "--node", 2, "--iface", "plk0");
        Child first = plant.spaces[2].start(device);
        plant.startDevice(1);
        Network network = plant.startManager(7);
        awaitEcho(network, 7);
        first.process().destroyForcibly();
        await(network, () -> network.node(2).state() == NodeState.ABSENT);
        plant.spaces[2].start(device);
        awaitEcho(network, 7);
        assertThat(network.counters())
                .containsEntry("node-losses", 1L)
                .containsEntry("node.2.configuration-downloads", 2L);
    }

    private static void runWithTheWrongDevice(Plant plant, Path folder) throws IOException {
        plant.startDevice(1);
        Path file = Files.writeString(folder.resolve("network.toml"), """
                protocol = "powerlink"
                cycle = "20ms"
                listen-time = "100ms"
                on-node-loss = "stop-all"
                [[node]]
                id = 1
                description = "%s"
                serial = 4660
                """.formatted(
                        description(folder).getFileName()));

        Invocation run = Invocation.from(Child.run(
                plant.spaces[0].command(Invocation.command("run", file, "--iface", "plk0", "--seconds", 3, "--json"))));

        String problem = "identifying: expected serial number 0x00001234, and the node has 0x";
        assertThat(run.status()).as(run.err()).isOne();
        assertThat(run.err()).contains("node 1 is FAILED", problem);
        assertThat(Invocation.each(JsonParser.parseString(run.out()).getAsJsonObject(), "nodes", "problem"))
                .singleElement()
                .asString()
                .startsWith(problem);
    }

    private static DynamicTest begin(String name, Function<String, LinkProvider> links, Scenario scenario) {
        FutureTask<Void> outcome = new FutureTask<>(() -> {
            try (Plant plant = new Plant(links)) {
                scenario.play(plant);
            }
            return null;
        });
        Thread.ofPlatform().name(name).start(outcome);
        return DynamicTest.dynamicTest(name, () -> {
            try {
                outcome.get();
            } catch (ExecutionException e) {
                throw e.getCause();
            }
        });
    }

    @TestFactory
    List<DynamicTest> shouldRecoverUnaidedOrSayWhyNot(@TempDir Path folder) {
        Needs.root();
        return List.of(
                begin("cable out, packet", Links::afPacket, VethFaultTest::pullTheCable),
                begin("cable out, xdp", Links::afXdp, VethFaultTest::pullTheCable),
                begin("late link, packet", Links::afPacket, VethFaultTest::startWithoutALink),
                begin("late link, xdp", Links::afXdp, VethFaultTest::startWithoutALink),
                begin("restart, packet", Links::afPacket, VethFaultTest::restartTheManager),
                begin("restart, xdp", Links::afXdp, VethFaultTest::restartTheManager),
                begin("device killed", Links::afPacket, plant -> killADevice(plant, folder)),
                begin("wrong device", Links::afPacket, plant -> runWithTheWrongDevice(plant, folder)));
    }
}
