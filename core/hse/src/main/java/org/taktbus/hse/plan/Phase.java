package org.taktbus.hse.plan;

import org.taktbus.engine.NodeState;

/** How far a node has come. The agent sets all but the last two, which the cycle derives from {@link #READY}. */
public enum Phase {
    SEARCHING(NodeState.ABSENT),
    NO_TAG(NodeState.BOOTING),
    DUPLICATE_TAG(NodeState.FAILED),
    SECONDARY(NodeState.STOPPED),
    OPENING_SESSION(NodeState.BOOTING),
    INITIATING(NodeState.BOOTING),
    REFUSED(NodeState.FAILED),
    READY(NodeState.BOOTING),
    AWAITING_REPORTS(NodeState.BOOTING),
    OPERATIONAL(NodeState.OPERATIONAL);

    private final NodeState state;

    Phase(NodeState state) {
        this.state = state;
    }

    public NodeState state() {
        return state;
    }
}
