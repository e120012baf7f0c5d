package org.taktbus.engine.files;

import java.nio.file.Path;
import java.util.List;
import org.taktbus.engine.LossPolicy;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.config.Protocols;

/**
 * Makes plans from files: a {@code network.toml} of any protocol on the module path or class path, or a protocol's own
 * kinds of file, which are told by their endings. Any thread may call it.
 *
 * <p>Each method throws a {@link org.taktbus.engine.ConfigurationException} that lists all mistakes with file and line. What is merely
 * doubtful goes as a warning to the {@link System.Logger} {@code org.taktbus.files}.
 */
public final class NetworkFiles {
    private NetworkFiles() {}

    /**
     * The controller that a file configures. A kind of file that cannot state a loss policy, such as a POWERLINK
     * {@code mnobd.cdc}, gets {@link LossPolicy#STOP_ALL}.
     */
    public static NetworkPlan controller(Path file) {
        return Protocols.installed().controller(file, null);
    }

    /** The controller that a file configures, with a loss policy that replaces the file's. */
    public static NetworkPlan controller(Path file, LossPolicy onNodeLoss) {
        return Protocols.installed().controller(file, onNodeLoss);
    }

    /**
     * Devices to play, from a device description or from the file of their network.
     *
     * @param nodes their ids; an empty list means all that the file names
     */
    public static NetworkPlan devices(Path file, List<Integer> nodes) {
        return Protocols.installed().devices(file, List.copyOf(nodes));
    }
}
