package org.taktbus.linux.sys;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The small files of {@code /proc} and {@code /sys}. */
public final class KernelFiles {
    private static final int LONGEST = 16_384;

    private KernelFiles() {}

    /** A file's text without the space around it; empty if it cannot be read. */
    public static Optional<String> read(Path file) {
        // A sysctl gives its value to the first read only, so that read must be large enough.
        try (InputStream in = Files.newInputStream(file)) {
            return Optional.of(new String(in.readNBytes(LONGEST), StandardCharsets.UTF_8).strip());
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    /** The last name in the target of a symbolic link; empty if there is no such link. */
    public static Optional<String> linkName(Path link) {
        try {
            return Optional.ofNullable(Files.readSymbolicLink(link).getFileName())
                    .map(Path::toString);
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    /** A folder's entries, with numbers in their order; none if it cannot be read. */
    public static List<Path> list(Path folder) {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.sorted(Comparator.comparingInt(
                                    (Path entry) -> entry.toString().length())
                            .thenComparing(Comparator.naturalOrder()))
                    .toList();
        } catch (IOException | UncheckedIOException e) {
            return List.of();
        }
    }
}
