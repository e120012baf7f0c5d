package org.taktbus.cli.demo;

import java.util.List;
import org.taktbus.cli.live.LinkKind;
import org.taktbus.cli.live.PrivateNetwork;
import org.taktbus.engine.LinkProvider;
import org.taktbus.engine.sim.Simulation;

/** The two ends that a demo runs between. */
record Wiring(LinkKind kind, LinkProvider controller, LinkProvider devices) {
    static Wiring simulated() {
        Simulation simulation = Simulation.paced(1);
        return new Wiring(LinkKind.SIM, simulation.port(), simulation.port());
    }

    /** Only inside the private namespace. */
    static Wiring onVeth(LinkKind kind) {
        List<String> ends = PrivateNetwork.layCable();
        return new Wiring(kind, kind.on(ends.getFirst()), kind.on(ends.getLast()));
    }
}
