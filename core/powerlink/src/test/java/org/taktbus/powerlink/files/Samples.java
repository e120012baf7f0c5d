package org.taktbus.powerlink.files;

import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.files.NetworkFiles;
import org.taktbus.powerlink.concise.ConciseConfiguration;
import org.taktbus.testing.Needs;

/** Files for the tests, and what they compile to. */
final class Samples {
    static final String HEAD = """
            protocol = "powerlink"
            cycle = "1ms"
            on-node-loss = "stop-all"
            """;

    private Samples() {}

    static Path formatOne(String name) {
        return Needs.checkout()
                .resolve("core/powerlink/src/test/resources/format-1")
                .resolve(name);
    }

    /** A network.toml beside an io.xdd that has been edited. */
    static Path network(Path folder, String toml, UnaryOperator<String> edit) {
        try {
            write(folder.resolve("io.xdd"), edit.apply(Files.readString(formatOne("io.xdd"))));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return write(folder.resolve("network.toml"), toml);
    }

    /** A network of node 1 alone, whose own keys start in line 7. */
    static Path oneNode(Path folder, String keys, UnaryOperator<String> edit) {
        return network(folder, HEAD + "[[node]]\nid = 1\ndescription = \"io.xdd\"\n" + keys, edit);
    }

    static Path write(Path file, String text) {
        try {
            return Files.writeString(file, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static ConciseConfiguration compile(Path file) {
        return ConciseConfiguration.parse(
                new PowerlinkFiles().compile(file).configuration().toOctets(), "compiled");
    }

    /** Writes in order, as {@code 1006/0=3E8}, and mapping entries as {@code 1600/1=6200/1 at 0 for 8}, in bits. */
    static List<String> text(List<ConciseConfiguration.Write> writes) {
        return writes.stream()
                .map(write -> "%04X/%d=%s".formatted(write.index(), write.subIndex(), value(write)))
                .toList();
    }

    private static String value(ConciseConfiguration.Write write) {
        long n = write.number();
        return write.index() < 0x1C00 && write.value().size() == 8
                ? "%04X/%d at %d for %d".formatted(n & 0xFFFF, n >> 16 & 0xFF, n >> 32 & 0xFFFF, n >> 48)
                : "%X".formatted(n);
    }

    /** The mistakes in a file, without its folder. */
    static List<String> problems(Path file) {
        return catchThrowableOfType(ConfigurationException.class, () -> NetworkFiles.controller(file))
                .problems()
                .stream()
                .map(problem -> problem.replace(file.getParent() + "/", ""))
                .toList();
    }
}
