package org.taktbus.cli.soak;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.taktbus.cli.live.Jvm;
import org.taktbus.engine.NetworkException;
import org.taktbus.linux.host.Veth;

/** What the controller talks to: a cable, and two processes of {@link Devices} at its far end. */
final class Plant implements AutoCloseable {
    private static final List<Integer> FIRST = List.of(1, 2);
    private static final List<Integer> SECOND = List.of(3);
    private static final List<Integer> ALL = List.of(1, 2, 3);

    private final List<String> ends;
    private final Duration cycle;
    private final int priority;
    private final Map<List<Integer>, Process> processes = new HashMap<>();

    /** Starts the devices, at a real-time priority unless that is 0. The cable's first end is the controller's. */
    Plant(List<String> ends, Duration cycle, int priority) {
        this.priority = priority;
        this.ends = ends;
        this.cycle = cycle;
        start(FIRST);
        start(SECOND);
    }

    /** The faults, to be taken in turn. */
    List<Fault> faults() {
        return List.of(
                killing("kill nodes 1 and 2", FIRST),
                lowering("cut the link", ends.getLast()),
                killing("kill node 3", SECOND),
                lowering("take the controller's interface down", ends.getFirst()));
    }

    private Fault killing(String name, List<Integer> nodes) {
        return new Fault(name, nodes, () -> kill(nodes), () -> start(nodes));
    }

    private static Fault lowering(String name, String end) {
        return new Fault(name, ALL, () -> Veth.setUp(end, false), () -> Veth.setUp(end, true));
    }

    private void start(List<Integer> nodes) {
        // The optimising compiler would compete with the controller after every start.
        List<String> command = Jvm.command(Devices.class.getName(), "-XX:TieredStopAtLevel=1");
        command.addAll(List.of(ends.getLast(), cycle.toString(), String.valueOf(priority)));
        nodes.forEach(id -> command.add(id.toString()));
        try {
            processes.put(
                    nodes,
                    new ProcessBuilder(command)
                            .redirectOutput(Redirect.DISCARD)
                            .redirectError(Redirect.INHERIT)
                            .start());
        } catch (IOException e) {
            throw new NetworkException("cannot start the process of nodes " + nodes + ": " + e.getMessage(), e);
        }
    }

    private void kill(List<Integer> nodes) {
        Process process = processes.remove(nodes);
        if (process != null) {
            process.destroyForcibly().onExit().join();
        }
    }

    @Override
    public void close() {
        List.of(FIRST, SECOND).forEach(this::kill);
    }
}
