package org.taktbus.engine.config;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.text.Printable;
import org.taktbus.engine.text.Suggestions;

/** Finds and reads users' files, within a limit on their size. */
public final class InputFiles {
    private static final int MOST_NEIGHBOURS = 10_000;

    private InputFiles() {}

    /** A file's octets. One past the limit is refused unread. */
    public static byte[] read(Path file, int limit) {
        try (InputStream in = open(file, limit)) {
            return read(in, file.toString(), limit);
        } catch (IOException e) {
            throw unreadable(file.toString(), e);
        }
    }

    /** Opens a file, unless it is known to be past the limit. */
    static InputStream open(Path file, int limit) throws IOException {
        if (Files.isDirectory(file)) {
            throw new ConfigurationException(file + ": is a folder, not a file");
        }
        try {
            if (Files.size(file) > limit) {
                throw tooLarge(file.toString(), limit);
            }
            return Files.newInputStream(file);
        } catch (NoSuchFileException e) {
            throw new ConfigurationException(missing(file), e);
        } catch (AccessDeniedException e) {
            throw new ConfigurationException(file + ": no permission to read it", e);
        }
    }

    /** Runs the reading of a file, and names the file if the heap is too small for what it holds. */
    public static <T> T withinHeap(Path file, Supplier<T> reading) {
        try {
            return reading.get();
        } catch (OutOfMemoryError e) {
            // What the reading had built is garbage by now, so there is room again.
            throw new ConfigurationException(
                    file + ": too large for a heap of " + (Runtime.getRuntime().maxMemory() >> 20)
                            + " MiB; give the JVM more with -Xmx (for takt, in TAKT_JAVA_OPTS)",
                    e);
        }
    }

    /** A stream's octets. The stream is left open. */
    public static byte[] read(InputStream in, String name, int limit) {
        try {
            byte[] octets = in.readNBytes(limit + 1);
            if (octets.length > limit) {
                throw tooLarge(name, limit);
            }
            return octets;
        } catch (IOException e) {
            throw unreadable(name, e);
        }
    }

    /** What follows the last dot of a file's name, in lower case; empty without one. */
    public static String ending(Path file) {
        String name = String.valueOf(file.getFileName());
        int dot = name.lastIndexOf('.');
        return dot < 0 ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT);
    }

    /**
     * The existing file that a path written in another file means. It is relative to that file. Since such files travel
     * from Windows, a backslash separates folders, and letter case counts only where it tells two files apart.
     */
    public static Path resolve(Path writtenIn, String written) {
        if (written.isBlank()) {
            throw new ConfigurationException("the path is empty");
        }
        if (written.chars().anyMatch(Character::isISOControl)) {
            throw new ConfigurationException("the path '" + Printable.line(written)
                    + "' holds a control character: a backslash in double quotes starts an escape, so write / instead");
        }
        Path path;
        try {
            path = writtenIn.resolveSibling(written.strip().replace('\\', '/'));
        } catch (InvalidPathException e) {
            throw new ConfigurationException("'" + written + "' is no path here: " + e.getReason(), e);
        }
        Path found = ignoringCase(path);
        if (Files.exists(found)) {
            return found;
        }
        throw new ConfigurationException(
                written.matches("[A-Za-z]:[\\\\/].*")
                        ? written + ": no such file; write the path relative to " + writtenIn.getFileName()
                        : missing(found));
    }

    /** A file, if it exists in this or another letter case. */
    public static Optional<Path> find(Path file) {
        return Optional.of(ignoringCase(file)).filter(Files::isRegularFile);
    }

    private static Path ignoringCase(Path path) {
        if (Files.exists(path)) {
            return path;
        }
        Path found = path.getRoot() == null ? path.getFileSystem().getPath("") : path.getRoot();
        for (Path part : path) {
            Path next = found.resolve(part);
            List<String> matches = Files.exists(next)
                    ? List.of()
                    : neighbours(next).stream()
                            .filter(part.toString()::equalsIgnoreCase)
                            .toList();
            if (matches.size() > 1) {
                throw new ConfigurationException(next + ": could be " + String.join(" or ", matches));
            }
            found = matches.isEmpty() ? next : found.resolve(matches.getFirst());
        }
        return found;
    }

    private static List<String> neighbours(Path file) {
        try (Stream<Path> files = Files.list(file.resolveSibling("."))) {
            return files.limit(MOST_NEIGHBOURS)
                    .map(path -> String.valueOf(path.getFileName()))
                    .sorted()
                    .toList();
        } catch (IOException | UncheckedIOException e) {
            return List.of();
        }
    }

    private static String missing(Path file) {
        return file + ": no such file" + Suggestions.hint(String.valueOf(file.getFileName()), neighbours(file));
    }

    private static ConfigurationException tooLarge(String name, int limit) {
        return new ConfigurationException(name + ": larger than the limit of " + (limit >> 20) + " MiB for its kind");
    }

    /** The complaint for a failure to read. */
    public static ConfigurationException unreadable(String name, IOException cause) {
        return new ConfigurationException(name + ": cannot be read: " + cause.getMessage(), cause);
    }
}
