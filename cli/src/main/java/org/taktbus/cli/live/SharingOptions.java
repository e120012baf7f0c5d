package org.taktbus.cli.live;

import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.taktbus.cli.console.Console;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.RunOptions;
import picocli.CommandLine.Option;

/** How other processes reach a running controller. */
public final class SharingOptions {
    @Option(
            names = "--share",
            paramLabel = "FILE",
            description = "Where programs attach. Default: /dev/shm/takt-USER/IF.")
    @Nullable
    Path file;

    @Option(names = "--no-share", description = "Let no program attach.")
    boolean refused;

    @Option(
            names = "--owner-timeout",
            paramLabel = "T",
            description = "How long the attached owner of the outputs may stand still. Default: 500ms.")
    @Nullable
    Duration ownerTimeout;

    /** Adds the sharing to the options. A default place that cannot be had is no reason not to run. */
    public RunOptions apply(RunOptions base, String iface, Console console) {
        RunOptions options = ownerTimeout == null ? base : base.withOwnerTimeout(ownerTimeout);
        if (refused && file != null) {
            throw new ConfigurationException("--share and --no-share contradict each other");
        }
        try {
            return refused ? options : options.withSharing(file != null ? file : Drivers.prepare(iface));
        } catch (ConfigurationException e) {
            console.note("warning: no program can attach, unless --share names another file: " + e.getMessage());
            return options;
        }
    }
}
