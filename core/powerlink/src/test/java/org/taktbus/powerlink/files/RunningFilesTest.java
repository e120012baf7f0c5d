package org.taktbus.powerlink.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.taktbus.engine.BitInput;
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.Direction;
import org.taktbus.engine.IntInput;
import org.taktbus.engine.IntOutput;
import org.taktbus.engine.Network;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.NodePlan;
import org.taktbus.engine.NodeState;
import org.taktbus.engine.OctetsOutput;
import org.taktbus.engine.RunOptions;
import org.taktbus.engine.Snapshot;
import org.taktbus.engine.Value;
import org.taktbus.engine.Variable;
import org.taktbus.engine.files.NetworkFiles;
import org.taktbus.engine.sim.Simulation;
import org.taktbus.engine.spi.Offer;
import org.taktbus.powerlink.description.XddReader;
import org.taktbus.powerlink.plan.DeviceOffers;
import org.taktbus.testing.Needs;

/** Files become networks that boot in the simulator and carry values. */
class RunningFilesTest {
    private static final RunOptions COLD = RunOptions.defaults().withWarmUp(false);

    @TempDir
    Path folder;

    private static void run(NetworkPlan controller, NetworkPlan devices, BiConsumer<Network, Network> check) {
        Simulation simulation = Simulation.stepped(1);
        try (Network played = devices.open(simulation.port(), COLD, CycleHandler.NONE);
                Network network = controller.open(simulation.port(), COLD, CycleHandler.NONE)) {
            network.awaitOperational(Duration.ofSeconds(60));
            for (int step = 0; step < 600 && !allOperational(network); step++) {
                simulation.runFor(Duration.ofMillis(100));
            }
            assertThat(allOperational(network)).as("%s", network.events()).isTrue();
            check.accept(network, played);
        }
    }

    private static boolean allOperational(Network network) {
        return network.nodes().stream().allMatch(node -> node.state() == NodeState.OPERATIONAL);
    }

    /** Sets an integer in one network, and gives what a variable of another then holds. */
    private static long carried(Network from, IntOutput output, long value, Network to, IntInput input) {
        from.execute(cycle -> output.set(cycle, value));
        to.runFor(to.plan().cycle().multipliedBy(10));
        Snapshot snapshot = to.snapshot();
        assertThat(snapshot.isFresh(input)).isTrue();
        return snapshot.value(input).asLong();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "00000000_POWERLINK_CiA401_CN.xdd",
                "Demo_3CN/deviceImport/00000000_POWERLINK_CiA401_CN.xdd",
                "Demo_3CN/deviceConfiguration/00000000_POWERLINK_CiA401_CN_32.xdc",
                "vendor/br_TestCN_chaining.xdc",
                "vendor/br_X20BC0083.xdc",
                "vendor/br_X20BC0083_early.xdd",
                "vendor/br_X20BC0083_sample2.xdc",
                "vendor/epsg_MyDevice_static.xdd",
                "vendor/openSAFETY_DEMO.xdd",
                "vendor/stepper_cn1.xdc",
                "vendor/systec_demo_CN.xdd"
            })
    void shouldConfigureAndPlayARealDevice(String name) {
        Path description = Needs.data("powerlink/" + name);
        List<Offer> offers = DeviceOffers.of(XddReader.read(description)).offers();
        Path file = Samples.write(
                folder.resolve("network.toml"),
                Samples.HEAD + "listen-time = '1ms'\n[[node]]\nid = 7\ndescription = '" + description + "'");
        NetworkPlan controller = NetworkFiles.controller(file);
        NetworkPlan devices = NetworkFiles.devices(description, List.of(7));
        List<BiConsumer<Network, Network>> checks = Stream.of(Direction.values())
                // An application's whole objects: the key of a member has more than an address in it.
                .flatMap(direction -> offers.stream()
                        .filter(offer ->
                                offer.direction() == direction && offer.key() >= 0x2000_00 && offer.key() <= 0xFFFF_FF)
                        .min(Comparator.comparing(offer -> !offer.preset()))
                        .stream())
                .map(offer -> exchange(offer, controller.node(7), devices.node(7)))
                .toList();

        // The early X20 file has no application object that can be mapped.
        assertThat(checks).hasSize(name.contains("early") ? 0 : 2);
        run(controller, devices, (network, played) -> checks.forEach(check -> check.accept(network, played)));
    }

    private static BiConsumer<Network, Network> exchange(Offer offer, NodePlan atController, NodePlan atDevice) {
        boolean input = offer.direction() == Direction.INPUT;
        NodePlan from = input ? atDevice : atController;
        NodePlan to = input ? atController : atDevice;
        byte[] octets = new byte[offer.size()];
        Arrays.fill(octets, (byte) 1);
        Value value = Value.ofOctets(offer.type(), octets);
        CycleHandler write;
        Variable received;
        if (offer.type().isInteger()) {
            IntOutput sent = from.intOutput(offer.name());
            write = cycle -> sent.set(cycle, value.asLong());
            received = to.intInput(offer.name());
        } else {
            OctetsOutput sent = from.octetsOutput(offer.name());
            write = cycle -> sent.set(cycle, octets);
            received = to.octetsInput(offer.name());
        }
        return (network, played) -> {
            (input ? played : network).execute(write);
            network.runFor(Duration.ofMillis(10));
            assertThat((input ? network : played).snapshot().value(received))
                    .as(offer.name())
                    .isEqualTo(value);
        };
    }

    @ParameterizedTest
    @CsvSource({
        "Demo_3CN/Demo_3CN.xml, 3",
        "Demo_3CN/output/mnobd.cdc, 3",
        "vendor/openpowerlink_redundant_mn.cdc, 3",
        "vendor/systec_9cn_chaining.cdc, 9"
    })
    void shouldBootARealConfiguration(String name, int nodes) {
        Path file = Needs.data("powerlink/" + name);

        run(
                NetworkFiles.controller(file),
                NetworkFiles.devices(file, List.of()),
                (network, _) -> assertThat(network.nodes()).hasSize(nodes));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void shouldRunEveryKeyOfTheFirstFormatAsWrittenAndAsCompiled(boolean compiled) throws IOException {
        Path source = Samples.formatOne("network.toml");
        PowerlinkFiles.Compiled result = new PowerlinkFiles().compile(source);
        Files.write(folder.resolve("xap.xml"), result.xap());
        Path cdc =
                Files.write(folder.resolve("mnobd.cdc"), result.configuration().toOctets());
        NetworkPlan controller = NetworkFiles.controller(compiled ? cdc : source);
        NetworkPlan devices = NetworkFiles.devices(source, List.of());
        IntOutput chained = controller.node(4).intOutput(compiled ? "CN4.level" : "level");
        IntInput multiplexed = controller.node(5).intInput(compiled ? "CN5.slow" : "slow");
        BitInput limit = controller.node(1).bitInput(compiled ? "CN1.limit" : "limit");
        IntInput level = devices.node(4).intInput("AnalogOut1");
        IntOutput slow = devices.node(5).intOutput("DigitalIn2");
        IntOutput switches = devices.node(1).intOutput("DigitalIn1");
        IntOutput overheard = devices.node(1).intOutput("AnalogIn2");
        IntInput fed = devices.node(2).intInput("AnalogOut2");

        run(controller, devices, (network, played) -> {
            played.execute(cycle -> switches.set(cycle, 1 << 3));
            assertThat(carried(network, chained, -1234, played, level)).isEqualTo(-1234);
            assertThat(carried(played, slow, 99, network, multiplexed)).isEqualTo(99);
            assertThat(carried(played, overheard, -7, played, fed)).isEqualTo(-7);
            assertThat(network.snapshot().value(limit).asLong()).isOne();
            assertThat(network.read(1, "0x2200").await(Duration.ofSeconds(5)).octets())
                    .containsExactly(25, 0);
        });
    }
}
