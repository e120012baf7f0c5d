package org.taktbus.engine.spi;

import org.taktbus.engine.NetworkEvent;

/** A kind of event. An enum implements it; {@code PRES_LOST} is named {@code pres-lost}. */
public interface EventType {
    /** How much it matters. A node's latest warning or error is its {@code NodeStatus.problem}. */
    NetworkEvent.Severity severity();

    /** Words for the posted numbers: the step, what was expected, what came, what to try. The engine names the node. Runs off the cycle thread. */
    String describe(long a, long b, long c, long d);
}
