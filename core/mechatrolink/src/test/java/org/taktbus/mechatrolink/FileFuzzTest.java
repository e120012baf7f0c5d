package org.taktbus.mechatrolink;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.provider.MethodSource;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.config.Protocols;
import org.taktbus.engine.files.NetworkFiles;

/** Any {@code network.toml} is refused in words that name it, or gives plans that both roles can run. */
class FileFuzzTest {
    private static final String SMALL = """
            protocol = "mechatrolink"
            cycle = "1ms"
            mode = "event-driven"
            on-node-loss = "continue"
            node = [{ id = 3, profile = "io", form = "short", inputs = { a = "real32" } }]
            """;

    private static final String MOTION = """
            protocol = "mechatrolink"
            cycle = "1ms"
            on-node-loss = "stop-all"
            node = [{ id = 3, profile = "servo", size = 32 }]
            group = [{ name = "g", axes = ["x"], on-fault = "quick-stop" }]
            cam = [{ name = "c", master = [0, 1, 2], follower = [0, 0.5, 0], periodic = true }]
            [[axis]]
            name = "x"
            node = 3
            counts-per-unit = -1000
            velocity = 1
            acceleration = 2
            jerk = 3
            rotary = 360
            mode = "velocity"
            homing = { method = "here", position = 1 }
            """;

    @TempDir
    static Path folder;

    static Stream<byte[]> networks() throws IOException {
        return Stream.of(Files.readString(FilesTest.SAMPLE), SMALL, MOTION)
                .map(text -> text.getBytes(StandardCharsets.UTF_8));
    }

    @Test
    void shouldStartFromFilesThatAreTaken() throws IOException {
        for (byte[] seed : networks().toList()) {
            assertThat(NetworkFiles.controller(Files.write(folder.resolve("seed.toml"), seed))
                            .nodes())
                    .isNotEmpty();
        }
    }

    @MethodSource("networks")
    @FuzzTest
    void shouldRunOrRefuseANetworkFile(byte[] octets) throws IOException {
        Path file = Files.write(folder.resolve("fuzzed.toml"), octets);
        NetworkPlan master;
        NetworkPlan devices;
        try {
            var _ = Protocols.installed().inspect(file);
            master = NetworkFiles.controller(file);
            devices = NetworkFiles.devices(file, List.of());
        } catch (ConfigurationException refusal) {
            assertThat(refusal.getMessage()).contains(folder.toString()).doesNotContainPattern("[\\p{Cntrl}&&[^\\n]]");
            return;
        }
        try (Rig rig = new Rig(master, devices)) {
            rig.simulation.runFor(master.cycle().multipliedBy(30));
            assertThat(rig.master.failure()).isEmpty();
            assertThat(rig.devices.failure()).isEmpty();
        }
    }
}
