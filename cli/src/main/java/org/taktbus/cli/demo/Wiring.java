package org.taktbus.cli.demo;

import org.taktbus.cli.live.LinkKind;
import org.taktbus.engine.LinkProvider;
import org.taktbus.engine.sim.Simulation;

/** The two ends that a demo runs between. */
record Wiring(LinkKind kind, LinkProvider controller, LinkProvider devices) {
    static Wiring simulated() {
        Simulation simulation = Simulation.paced(1);
        return new Wiring(LinkKind.SIM, simulation.port(), simulation.port());
    }
}
