package org.taktbus.cli.demo;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.taktbus.cli.live.LinkKind;
import org.taktbus.cli.live.Report;
import org.taktbus.cli.live.Watch;
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.Network;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.Snapshot;

/** One protocol's demonstration: two plans, and what runs on them. Made afresh for each run. */
interface Demo {
    /** Makes a demo for a number of devices and a cycle time; refuses those that the protocol cannot do. */
    interface Factory {
        Demo create(int nodes, Duration cycle);

        /** The two ends of a real link. Only inside the private namespace. */
        default Wiring wire(LinkKind kind) {
            return Wiring.onVeth(kind);
        }

        /** The same for a veth pair, which is faster than any fieldbus cable. */
        default Demo createForVeth(int nodes, Duration cycle) {
            return create(nodes, cycle);
        }
    }

    /** Longer than the default, since a demo is often run on a laptop that is busy with other things. */
    static Duration lossTime(Duration cycle) {
        return Collections.max(List.of(Duration.ofMillis(500), cycle.multipliedBy(5)));
    }

    /** The controller. */
    NetworkPlan controller();

    /** The controller's work in each cycle. */
    CycleHandler controllerHandler();

    /** All devices, on one link. */
    NetworkPlan devices();

    /** The devices' work in each cycle. */
    CycleHandler devicesHandler();

    /** Called once all nodes are operational, with the time that the demo has; must not wait. */
    default void begin(Network network, Duration time) {}

    /** One line of live values. */
    default String describe(Snapshot snapshot) {
        return Watch.values(controller(), snapshot);
    }

    /** Called when the time is over; may wait, for instance for axes to come to rest. */
    default void end(Network network) {}

    /** Adds the demo's own results, while the network is still open. */
    default void report(Network network, Report report) {}
}
