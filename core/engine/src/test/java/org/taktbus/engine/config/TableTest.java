package org.taktbus.engine.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.DataType;
import org.taktbus.engine.LossPolicy;
import org.taktbus.engine.Value;
import org.taktbus.engine.files.NetworkFiles;

class TableTest {
    @TempDir
    Path folder;

    private Table table(String toml) throws IOException {
        return Table.read(Files.writeString(folder.resolve("n.toml"), toml));
    }

    private List<String> problems(Runnable step) {
        return catchThrowableOfType(ConfigurationException.class, step::run).problems().stream()
                .map(problem -> problem.replace(folder + "/", ""))
                .toList();
    }

    @Test
    void shouldReadValuesAsPeopleWriteThem() throws IOException {
        Table table = table("""
                time = "250 µs"
                policy = "Stop_Node"
                on = "TRUE"
                mask = 0xFF
                ids = 3
                """);

        assertThat(table.duration("time")).contains(Duration.ofNanos(250_000));
        assertThat(table.choice("policy", LossPolicy.class)).contains(LossPolicy.STOP_NODE);
        assertThat(table.flag("on")).contains(true);
        assertThat(table.value("mask", DataType.UNSIGNED8)).contains(Value.of(DataType.UNSIGNED8, 255));
        assertThat(table.integers("ids", 1, 9)).containsExactly(3);
        table.finish();
    }

    @Test
    void shouldReportAllMistakesWithTheirLines() throws IOException {
        Table table = table("""
                cycle = 1
                [[node]]
                id = 300
                [[node]]
                idd = 2
                """);
        table.duration("cycle");
        table.tables("node").forEach(node -> node.require("id").integer("id", 1, 239));

        assertThat(problems(table::finish))
                .containsExactly(
                        "n.toml:1: cycle: must be a duration with a unit, such as \"1ms\", not 1",
                        "n.toml:3: id: must be from 1 to 239, not 300",
                        "n.toml:4: 'id' is missing",
                        "n.toml:5: unknown key 'idd'; nearest: id");
    }

    @Test
    void shouldFindAPathThatWasWrittenOnWindows() throws IOException {
        Path file = Files.createFile(
                Files.createDirectory(folder.resolve("my devices")).resolve("io.xdd"));
        Table table = table("a = 'My Devices\\IO.XDD'\nb = 'my devices/i0.xdd'\nc = \"my devices\\new.xdd\"");

        assertThat(Files.isSameFile(table.path("a").orElseThrow(), file)).isTrue();
        assertThat(table.path("b")).isEmpty();
        assertThat(table.path("c")).isEmpty();
        assertThat(problems(table::finish))
                .satisfiesExactly(
                        b -> assertThat(b).isEqualTo("n.toml:2: b: my devices/i0.xdd: no such file; nearest: io.xdd"),
                        c -> assertThat(c).contains("backslash"));
    }

    @Test
    void shouldRefuseDeepNesting() {
        assertThatThrownBy(() -> table("a = " + "[".repeat(100_000) + "]".repeat(100_000)))
                .isInstanceOf(ConfigurationException.class)
                .hasMessageContaining("n.toml:1:");
    }

    @Test
    void shouldStopListingMistakesAtSomePoint() throws IOException {
        Table table =
                table(IntStream.range(0, 1000).mapToObj(i -> "k" + i + " = 1\n").collect(Collectors.joining()));

        assertThat(problems(table::finish))
                .hasSize(Problems.MOST + 1)
                .last()
                .asString()
                .contains("more mistakes");
    }

    @Test
    void shouldRefuseANewerFormatAndAProtocolThatIsNotInstalled() throws IOException {
        Path newer = Files.writeString(folder.resolve("newer.toml"), "format = 2");
        Path other = Files.writeString(folder.resolve("other.TOML"), "\nprotocol = 'profinet'");

        assertThatThrownBy(() -> NetworkFiles.controller(newer))
                .hasMessageContaining(":1: format 2 needs a newer Takt");
        assertThatThrownBy(() -> NetworkFiles.controller(other))
                .hasMessageContaining(":2: protocol 'profinet' is not installed");
    }

    @Test
    void shouldKeepLinesAndStringsAcrossAnyNumberOfComments() throws IOException {
        String gap = "# [[[ it's \"\n\n  \n".repeat(20_000);
        Table table = table(gap + "a = [\"\"\"x\n\n  #y\"\"\"\", '#\\', \"\\\"#\", # c\n" + gap + "5]\n  b = 1 # d");

        assertThat(table.texts("a")).containsExactly("x\n\n  #y\"", "#\\", "\"#");
        assertThat(problems(table::finish))
                .containsExactly(
                        "n.toml:120004: a: must be text in quotes, not 5",
                        "n.toml:120005: unknown key 'b'; nearest: a");
    }

    @Test
    void shouldNameBothLinesOfAKeyThatIsSetTwice() {
        assertThatThrownBy(() -> table("# c\n\na = '1'\n\na = '2'"))
                .hasMessageEndingWith("n.toml:5: a previously defined at line 3");
    }

    @Test
    void shouldListMistakesByLine() throws IOException {
        Table table = table("x = 1" + "\n".repeat(9) + "a = 1");
        table.text("a");

        assertThat(problems(table::finish))
                .map(problem -> problem.split(" ", 2)[0])
                .containsExactly("n.toml:1:", "n.toml:10:");
    }
}
