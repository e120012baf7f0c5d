package org.taktbus.hse.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.Network;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.NodePlan;
import org.taktbus.engine.files.NetworkFiles;
import org.taktbus.engine.sim.Simulation;
import org.taktbus.hse.service.DictionaryObject;
import org.taktbus.hse.service.HseHost;
import org.taktbus.hse.service.Product;
import org.taktbus.hse.service.RemoteDevice;

/** The file that users write. */
class NetworkTomlTest {
    private static final Duration WAIT = Duration.ofSeconds(10);
    private static final Path SAMPLE = Path.of("src/test/resources/format-1/network.toml");

    @Test
    void shouldRunBothEndsOfFormatOne() {
        Simulation simulation = Simulation.stepped(1);
        NetworkPlan plan = NetworkFiles.controller(SAMPLE);
        NetworkPlan played = NetworkFiles.devices(SAMPLE, List.of());
        try (Network devices = played.open(simulation.port(), CycleHandler.NONE);
                Network host = plan.open(simulation.port(), CycleHandler.NONE)) {
            host.awaitOperational(WAIT);
            devices.awaitOperational(WAIT);
            RemoteDevice tank = host.service(HseHost.class).device(1);
            assertThat(tank.identify().await(WAIT)).isEqualTo(new Product("Acme", "Tank", "2.1"));
            assertThat(tank.browse().await(WAIT))
                    .extracting(DictionaryObject::name)
                    .containsExactly(
                            "Level",
                            "Full",
                            "Valve",
                            "Limit",
                            "Serial",
                            "Curve",
                            "Overflow",
                            "Recipe",
                            "Overview",
                            "Batch");
            assertThat(tank.read("Limit").await(WAIT)).hasToString("80.5");
            assertThat(played.node(1).intInput("Valve").get(devices.snapshot())).isEqualTo(5);
            assertThat(plan.nodes()).extracting(NodePlan::isMandatory).containsExactly(true, false, true);
            assertThat(host.read(3, "Serial").await(WAIT)).hasToString("A-17");
            assertThat(played.node(3).intInput("Valve").get(devices.snapshot())).isEqualTo(5);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            management = "239.255.61.1" | #                        | :14: 'management' is missing
            239.255.61.1                | 10.0.0.1                 | :15: 10.0.0.1 is no multicast group
            61.2:1190                   | 61.2                     | :17: 239.255.61.2:1090 is used for two purposes
            "127.61.0.2"                | "tank.example"           | :64: 'tank.example' is no IPv4 address
            "127.61.0.2"                | "0.0.0.0"                | not the address of one station
            "127.61.0.2"                | "127.61.0.1"             | the address 127.61.0.1 is used twice
            address = "127.61.0.2"      | #                        | node 2 needs an address
            TANK-1                      | TÄNK                     | :26: a tag takes up to 32 visible ASCII
            index = 1001                | index = 1000             | :40: index 1000 is declared twice
            integer16[4]                | integer16[701]           | up to 1400 octets, not 1402
            integer16[4]                | bits(4)                  | HSE does not carry BITS(4)
            "Level", "Limit"            | "Level", "Limt"          | nearest: Limit
            "500ms"                     | "30ms"                   | :6: the loss time must be at least two cycles
            on-change                   | onchange                 | unknown key 'onchange'
            """)
    void shouldNameTheMistake(String good, String bad, String message, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("network.toml"), Files.readString(SAMPLE).replace(good, bad));
        assertThatThrownBy(() -> NetworkFiles.devices(file, List.of()))
                .isInstanceOf(ConfigurationException.class)
                .hasMessageContaining(message);
    }
}
