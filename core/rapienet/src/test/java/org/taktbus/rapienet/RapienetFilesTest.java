package org.taktbus.rapienet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.taktbus.rapienet.Rig.TIME;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.LossPolicy;
import org.taktbus.engine.NodeState;
import org.taktbus.engine.Variable;
import org.taktbus.engine.files.NetworkFiles;
import org.taktbus.rapienet.model.Identity;
import org.taktbus.rapienet.service.Subscriber;
import org.taktbus.testing.Needs;

class RapienetFilesTest {
    private static final Path SAMPLE =
            Needs.checkout().resolve("core/rapienet/src/test/resources/format-1/network.toml");

    @Test
    void shouldRunTheSampleInBothRoles() {
        try (Rig rig = new Rig(1)
                .start(NetworkFiles.controller(SAMPLE), NetworkFiles.devices(SAMPLE, List.of()), CycleHandler.NONE)) {
            assertThat(rig.controller.plan().lossPolicy()).isEqualTo(LossPolicy.STOP_ALL);
            assertThat(rig.devices.plan().lossPolicy()).isEqualTo(LossPolicy.CONTINUE);
            assertThat(rig.controller.plan().node(2).variables())
                    .extracting(Variable::name)
                    .containsExactly("Pose.x", "Pose.y", "Guard", "Speed");
            assertThat(rig.devices.node(3).state()).isEqualTo(NodeState.OPERATIONAL);
            assertThat(rig.controller.read(2, "Gain").await(TIME).asDouble()).isEqualTo(1.5);
            assertThat(rig.atController().device(1).identify().await(TIME).identity())
                    .isEqualTo(new Identity(7, 0x21, 3, "Carriage", 1, 1001, 2, java.time.LocalDate.of(2026, 1, 31)));
            rig.atDevice().publisher(1, 1).send(128, new byte[] {5});
            for (Subscriber subscriber :
                    List.of(rig.atController().subscriber(0, 1), rig.atDevice().subscriber(3, 1))) {
                assertThat(subscriber.receive(TIME).await(TIME).orElseThrow().body())
                        .containsExactly(5);
            }
        }
    }

    @Test
    void shouldListEveryMistakeWithItsLine(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("network.toml"),
                Files.readString(SAMPLE)
                        .replace("[\"Speed\"]", "[\"Sped\"]")
                        .replace("trigger", "triger")
                        .replace("[0, 3]", "[0, 4]"));
        assertThatThrownBy(() -> NetworkFiles.controller(file))
                .hasMessageContaining(":21: unknown key 'triger'")
                .hasMessageContaining(":23: there is no 'Sped'; nearest: Speed")
                .hasMessageContaining(":48: to: there is no node 4");
    }

    @Test
    void shouldTakeADescriptionInAnyScriptAndADateWithoutQuotes(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("network.toml"),
                Files.readString(SAMPLE).replace("Carriage", "운반대 Ø").replace("\"2026-01-31\"", "2026-01-31"));

        try (Rig rig = new Rig(1)
                .start(NetworkFiles.controller(file), NetworkFiles.devices(file, List.of()), CycleHandler.NONE)) {
            Identity identity =
                    rig.atController().device(1).identify().await(TIME).identity();

            assertThat(identity.description()).isEqualTo("운반대 Ø");
            assertThat(identity.softwareDate()).hasToString("2026-01-31");
        }
    }
}
