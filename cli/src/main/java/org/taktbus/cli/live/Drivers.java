package org.taktbus.cli.live;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.NetworkException;
import org.taktbus.engine.share.SharedFile;
import org.taktbus.engine.text.FileErrors;

/** Where {@code takt run} shares its network unless told otherwise: a folder of the user's own, a file for each interface. */
public final class Drivers {
    private Drivers() {}

    private static Path folder() {
        Path memory = Path.of("/dev/shm");
        return (Files.isDirectory(memory) ? memory : Path.of(System.getProperty("java.io.tmpdir")))
                .resolve("takt-" + System.getProperty("user.name"));
    }

    private static Path file(String iface) {
        return folder().resolve(iface.replaceAll("[^\\w.:-]|^\\.", "_"));
    }

    /** The file for a new driver on an interface. What dead drivers have left in the folder is removed. */
    public static Path prepare(String iface) {
        Path folder = folder();
        try {
            Files.createDirectories(folder, SharedFile.ownerOnly(folder, "rwx------"));
        } catch (IOException e) {
            throw new ConfigurationException(folder + ": " + FileErrors.reason(e), e);
        }
        if (running().contains(file(iface))) {
            throw new ConfigurationException(file(iface) + ": another driver is using it");
        }
        return file(iface);
    }

    /** The files of the user's running drivers. */
    public static List<Path> running() {
        Path folder = folder();
        if (!Files.exists(folder, NOFOLLOW_LINKS)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            // The parent is open to all, so somebody else may have made it.
            if (!Files.isDirectory(folder, NOFOLLOW_LINKS)
                    || !Files.getOwner(folder).getName().equals(System.getProperty("user.name"))) {
                throw new ConfigurationException(folder + ": is not a folder of this user's");
            }
            List<Path> alive = new ArrayList<>();
            for (Path file : files.sorted().toList()) {
                if (!SharedFile.removeIfDead(file)) {
                    alive.add(file);
                }
            }
            return alive;
        } catch (IOException e) {
            throw new ConfigurationException(folder + ": " + FileErrors.reason(e), e);
        }
    }

    /** The file of the driver on an interface, if one is running. */
    public static Optional<Path> on(String iface) {
        return Optional.of(file(iface)).filter(running()::contains);
    }

    /** The file of the one running driver. */
    public static Path theOnly() {
        List<Path> all = running();
        if (all.size() != 1) {
            throw all.isEmpty()
                    ? new NetworkException(
                            "no driver is running: start one with takt run, or name its file with --driver")
                    : new ConfigurationException("several drivers are running; choose one with --driver: " + all);
        }
        return all.getFirst();
    }
}
