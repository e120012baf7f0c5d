package org.taktbus.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.provider.MethodSource;
import org.taktbus.linux.HardwareProfile;
import org.taktbus.testing.Needs;

/** A network.toml of Type 21 or 4, or a hardware profile, is refused in words that name it, or can be used. */
class TomlFuzzTest {
    @TempDir
    static Path folder;

    private static Path sample(String module, String name) {
        return Needs.checkout().resolve(module + "/src/test/resources/format-1/" + name);
    }

    static Stream<byte[]> rapienet() throws IOException {
        return Stream.of(Files.readAllBytes(sample("core/rapienet", "network.toml")));
    }

    static Stream<byte[]> pnet() throws IOException {
        return Stream.of(Files.readAllBytes(sample("core/pnet", "network.toml")));
    }

    static Stream<byte[]> profiles() throws IOException {
        return Stream.of(Files.readAllBytes(sample("ffm-bindings", "profile.toml")));
    }

    @Test
    void shouldStartFromFilesThatAreTaken() throws IOException {
        assertThat(run(rapienet().findFirst().orElseThrow())).isEqualTo(2);
        assertThat(run(pnet().findFirst().orElseThrow())).isEqualTo(2);
    }

    @MethodSource("rapienet")
    @FuzzTest
    void shouldRunOrRefuseAType21Network(byte[] octets) throws IOException {
        run(octets);
    }

    @MethodSource("pnet")
    @FuzzTest
    void shouldRunOrRefuseAType4Network(byte[] octets) throws IOException {
        run(octets);
    }

    @MethodSource("profiles")
    @FuzzTest
    void shouldReadOrRefuseAProfile(byte[] octets) throws IOException {
        Path file = Files.write(folder.resolve("profile.toml"), octets);
        new Trial(folder).attempt(() -> HardwareProfile.load(file)).ifPresent(profile -> {
            assertThat(profile.budgets().values()).allMatch(Double::isFinite);
            assertThat(profile.runOptions().spin().isNegative()).isFalse();
        });
    }

    private static int run(byte[] octets) throws IOException {
        Path file = Files.write(folder.resolve("network.toml"), octets);
        Trial trial = new Trial(folder);
        return trial.isTaken(file) ? trial.runBothRoles(file) : 0;
    }
}
