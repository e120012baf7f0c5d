package org.taktbus.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.Network;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.RunOptions;
import org.taktbus.engine.config.Protocols;
import org.taktbus.engine.files.NetworkFiles;
import org.taktbus.engine.sim.Simulation;

/** Tries the files of a folder as the commands would. The only failure allowed is a refusal that names its file. */
record Trial(Path folder) {
    private static final Logger WARNINGS = Logger.getLogger("org.taktbus.files");
    private static final RunOptions QUIET = RunOptions.defaults().withListener(_ -> {});

    boolean isTaken(Path file) {
        return attempt(() -> Protocols.installed().inspect(file)).isPresent();
    }

    /** Gives the number of roles that ran. */
    int runBothRoles(Path file) {
        return run(List.of(() -> NetworkFiles.devices(file, List.of()), () -> NetworkFiles.controller(file)));
    }

    /** Gives the number of plans that ran. */
    int run(List<Supplier<NetworkPlan>> plans) {
        Simulation simulation = Simulation.stepped(1);
        List<Network> running = new ArrayList<>();
        try {
            for (Supplier<NetworkPlan> plan : plans) {
                attempt(() -> plan.get().open(simulation.port(), QUIET, CycleHandler.NONE))
                        .ifPresent(running::add);
            }
            simulation.runFor(Duration.ofMillis(300));
            for (Network network : running) {
                assertThat(network.failure()).isEmpty();
                assertThat(network.events())
                        .filteredOn(event -> event.name().equals("housekeeping-failed"))
                        .isEmpty();
            }
            return running.size();
        } finally {
            running.reversed().forEach(Network::close);
        }
    }

    <T> Optional<T> attempt(Supplier<T> reading) {
        Level before = WARNINGS.getLevel();
        WARNINGS.setLevel(Level.OFF);
        try {
            return Optional.of(reading.get());
        } catch (ConfigurationException refusal) {
            assertThat(refusal.getMessage()).contains(folder.toString()).doesNotContainPattern("[\\p{Cntrl}&&[^\\n]]");
            return Optional.empty();
        } finally {
            WARNINGS.setLevel(before);
        }
    }
}
