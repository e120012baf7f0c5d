package org.taktbus.pnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.taktbus.pnet.Rig.TIME;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.DataType;
import org.taktbus.engine.LossPolicy;
import org.taktbus.engine.Variable;
import org.taktbus.engine.files.NetworkFiles;
import org.taktbus.pnet.service.ErrorCode;
import org.taktbus.testing.Needs;

class PnetFilesTest {
    private static final Path SAMPLE = Needs.checkout().resolve("core/pnet/src/test/resources/format-1/network.toml");

    @Test
    void shouldRunTheSampleInBothRoles() {
        try (Rig rig = new Rig(1)
                .start(NetworkFiles.controller(SAMPLE), NetworkFiles.devices(SAMPLE, List.of()), CycleHandler.NONE)) {
            assertThat(rig.controller.plan().lossPolicy()).isEqualTo(LossPolicy.STOP_ALL);
            assertThat(rig.devices.plan().lossPolicy()).isEqualTo(LossPolicy.CONTINUE);
            assertThat(rig.controller.plan().node(205).variables())
                    .extracting(Variable::name)
                    .containsExactly("Level", "Valve");
            assertThat(rig.client().reserve(205).route()).containsExactly(1, 10, 2, 5, 16);
            assertThat(rig.controller.read(205, "Tag").await(TIME)).hasToString("Tank A");
            assertThat(rig.controller.read(205, "Density").await(TIME).asDouble())
                    .isEqualTo(0.998);
            assertThat(rig.controller.read(5, "Limits.range[1]").await(TIME).type())
                    .isEqualTo(DataType.INTEGER16);
            Rig.assertFails(rig.controller.read(5, "Alarms"), ErrorCode.FIFO_FULL_OR_EMPTY);
        }
    }

    @Test
    void shouldListEveryMistakeWithItsLine(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("network.toml"),
                Files.readString(SAMPLE)
                        .replace("\"real32\"", "\"unsigned32\"")
                        .replace("capacity", "capcity")
                        .replace("like = 5", "like = 6"));
        assertThatThrownBy(() -> NetworkFiles.controller(file))
                .hasMessageContaining(":17: P-NET has no UNSIGNED32")
                .hasMessageContaining(":22: unknown key 'capcity'; nearest: capacity")
                .hasMessageContaining(":33: like: node 6 is not declared before this one");
    }
}
