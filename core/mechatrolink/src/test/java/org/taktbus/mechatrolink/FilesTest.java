package org.taktbus.mechatrolink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.Variable;
import org.taktbus.engine.files.NetworkFiles;
import org.taktbus.motion.Motion;
import org.taktbus.testing.Needs;

/** {@code network.toml}. */
class FilesTest {
    static final Path SAMPLE = Needs.checkout().resolve("core/mechatrolink/src/test/resources/format-1/network.toml");

    @Test
    void shouldRunBothRolesFromAFileOfFormat1() {
        try (Rig rig = new Rig(NetworkFiles.controller(SAMPLE), NetworkFiles.devices(SAMPLE, List.of())).booted()) {
            assertThat(rig.master.plan().cycle()).hasMillis(4);
            assertThat(rig.master.plan().node(4).variables())
                    .extracting(Variable::name)
                    .containsExactly("guard", "door", "level", "valve");
            assertThat(Motion.of(rig.master.plan()).axis("x").node()).isEqualTo(3);
            assertThat(rig.read("name")).hasToString("Carriage");
            assertThat(rig.read("device-code").asLong()).isEqualTo(0x21);
            assertThat(rig.read("parameter/0x100")).isEqualTo(Rig.u16(450));
            assertThat(rig.master.read(5, "memory/0x800000FC/4").await(Rig.LONG).asLong())
                    .isZero();
            assertThat(rig.devices.timing().cycles())
                    .isGreaterThan(rig.master.timing().cycles() * 3 / 2);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            id = 4              | id = 2                | 37: a slave's id is its address from 3 to 239
            size = 48           | size = 16             | 18: a servo's PDU is enhanced and has 32 or 48 octets
            size = 32           | size = 31             | an enhanced PDU has 8, 16, 32, 48 or 64 octets
            cycle = "4ms"       | cycle = "5ms"         | 4: the cycle must be 1 to 255 times
            cycle = "4ms"       | cycle = "2ms"         | dual transfer needs
            profile = "io"      | profile = "servos"    | servo
            "integer16"         | "integer64", b="real32" | 'b' does not fit
            memory = 256        | monitor = 5           | needs the servo profile, not raw
            startup = 450       | startup = 70000       | 70000
            vendor = 7          | vendr = 7             | vendor
            node = 3            | node = 4              | node 4
            """)
    void shouldNameAMistakeAndItsLine(String right, String wrong, String complaint, @TempDir Path folder)
            throws IOException {
        Path file = Files.writeString(
                folder.resolve("network.toml"), Files.readString(SAMPLE).replace(right, wrong));
        assertThatThrownBy(() -> NetworkFiles.controller(file))
                .isInstanceOf(ConfigurationException.class)
                .hasMessageContaining("network.toml:")
                .hasMessageContaining(complaint);
    }
}
