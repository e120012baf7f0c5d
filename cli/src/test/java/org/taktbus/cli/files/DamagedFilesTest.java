package org.taktbus.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.taktbus.cli.Invocation;
import org.taktbus.testing.Child;

class DamagedFilesTest {
    @TempDir
    Path folder;

    /** Every command that reads a file refuses it before it looks for its interface. */
    private void assertRefused(Path file, String cause) {
        for (Invocation run : List.of(
                Invocation.of("inspect", file),
                Invocation.of("compile", file, "-o", folder.resolve("out.cdc")),
                Invocation.of("run", file, "--iface", "none0"),
                Invocation.of("device", file, "--node", 1, "--iface", "none0"))) {
            assertRefused(run, file, cause);
        }
    }

    private static void assertRefused(Invocation run, Path file, String cause) {
        assertThat(run.err()).startsWith("takt: " + file).contains(cause);
        assertThat(run.status()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"toml", "xdd", "xml", "cdc"})
    void shouldRefuseAnEmptyAndAnOversizedFile(String ending) throws IOException {
        Path file = Files.createFile(folder.resolve("a." + ending));
        assertRefused(file, "is empty");

        try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
            sparse.setLength(3L << 30);
        }
        assertRefused(file, "larger than the limit");
    }

    @Test
    void shouldRefuseACutFile() throws IOException {
        Path cdc = folder.resolve("whole.cdc");
        Invocation.of("compile", CompileTest.SAMPLE, "-o", cdc).text();

        assertRefused(firstOctets(cdc, 1500), "not a whole concise configuration");
        assertRefused(firstOctets(CompileTest.SAMPLE.resolveSibling("io.xdd"), 5000), "cut short");
        assertRefused(firstOctets(CompileTest.SAMPLE, 140), ":3: Unexpected end of input");
    }

    @Test
    void shouldRefuseADamagedProfile() throws IOException {
        Path file = folder.resolve("profile.toml");
        for (Map.Entry<String, String> damage : Map.of(
                        "[link]\nkind = \"xd",
                        ":2: Unexpected end of input",
                        "a=" + "[{a=".repeat(1000),
                        ":1: nested deeper than the limit",
                        " ".repeat(3 << 20),
                        "larger than the limit",
                        "",
                        "is empty")
                .entrySet()) {
            Files.writeString(file, damage.getKey());
            assertRefused(Invocation.of("demo", "--link", "sim", "--profile", file), file, damage.getValue());
        }
    }

    private Path firstOctets(Path file, int count) throws IOException {
        return Files.write(folder.resolve("cut-" + file.getFileName()), Arrays.copyOf(Files.readAllBytes(file), count));
    }

    @ParameterizedTest
    @CsvSource({
        "deep.xdd, '', <a>, 8000000, :1: nested deeper than the limit",
        "deep.toml, a=, [{a=, 500000, :1: nested deeper than the limit",
        "wide.xdd, <a>, <b/>, 1000000, : too large for a heap of"
    })
    void shouldNameFileAndCauseUnderASmallHeap(String name, String start, String unit, int count, String cause)
            throws IOException {
        Path file = Files.writeString(folder.resolve(name), start + unit.repeat(count));
        List<String> command = new ArrayList<>(Invocation.command("inspect", file));
        command.addAll(2, List.of("-Xms16m", "-Xmx16m"));

        assertRefused(Invocation.from(Child.run(command)), file, cause);
    }
}
