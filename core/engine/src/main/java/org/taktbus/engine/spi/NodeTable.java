package org.taktbus.engine.spi;

import org.taktbus.engine.NodeState;

/** The nodes' states. Cycle thread only. Every node starts ABSENT in phase 0. */
public interface NodeTable {
    /**
     * Sets a node's state and the protocol's own phase. Leaving OPERATIONAL turns its inputs stale; unless it is for
     * STOPPED, it is also a loss, to which the policy applies. Post the reason as an event first.
     */
    void set(int node, NodeState state, int phase);

    /** A node's state. */
    NodeState state(int node);
}
