package org.taktbus.hse.files;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.provider.MethodSource;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.Network;
import org.taktbus.engine.NetworkEvent;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.RunOptions;
import org.taktbus.engine.config.Protocols;
import org.taktbus.engine.files.NetworkFiles;
import org.taktbus.engine.sim.Simulation;
import org.taktbus.hse.service.HseHost;

/** Any file is refused in words that name it, or gives plans that both roles can run. */
class FileFuzzTest {
    private static final RunOptions QUIET = RunOptions.defaults().withListener(_ -> {});

    @TempDir
    static Path folder;

    static Stream<byte[]> networks() throws IOException {
        return Stream.of(Files.readAllBytes(Path.of("src/test/resources/format-1/network.toml")), """
                protocol = "hse"
                cycle = "5ms"
                on-node-loss = "continue"
                groups = { management = "239.0.0.1", inputs = "239.0.0.2", outputs = "239.0.0.3" }
                types = { t = { a = "boolean[2]", b = "visible-string(3)" } }
                [[node]]
                id = 1
                address = "10.0.0.1"
                inputs = { a = { index = 300, type = "t[2]" } }
                outputs = { b = { index = 301, type = "real64", safe = 1 } }
                variables = { c = { index = 302, type = "octet-string(2)", initial = "0102" } }
                events = { d = { index = 303, type = "integer8[2]" } }
                """.getBytes(
                        StandardCharsets.UTF_8));
    }

    @MethodSource("networks")
    @FuzzTest
    void shouldRunOrRefuseANetworkFile(byte[] octets) throws IOException {
        Path file = Files.write(folder.resolve("fuzzed.toml"), octets);
        NetworkPlan hostPlan;
        NetworkPlan devicePlan;
        try {
            Protocols.installed().inspect(file);
            hostPlan = NetworkFiles.controller(file);
            devicePlan = NetworkFiles.devices(file, List.of());
        } catch (ConfigurationException refusal) {
            assertThat(refusal.getMessage()).contains(folder.toString()).doesNotContainPattern("[\\p{Cntrl}&&[^\\n]]");
            return;
        }
        Simulation simulation = Simulation.stepped(1);
        try (Network devices = devicePlan.open(simulation.port(), QUIET, CycleHandler.NONE);
                Network host = hostPlan.open(simulation.port(), QUIET, CycleHandler.NONE)) {
            simulation.runFor(Duration.ofMillis(30));
            hostPlan.nodes()
                    .forEach(node ->
                            host.service(HseHost.class).device(node.id()).browse());
            simulation.runFor(Duration.ofMillis(30));
            assertThat(List.of(devices, host))
                    .flatExtracting(Network::events)
                    .noneMatch(event -> event.severity() == NetworkEvent.Severity.ERROR);
        }
    }
}
