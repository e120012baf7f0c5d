package org.taktbus.powerlink.service;

/** What a managing node can tell all nodes at once. */
public enum InfoService {
    /** The nodes of its configuration. */
    CONFIGURED_NODES(0x80),
    /** The nodes that have identified themselves. */
    ACTIVE_NODES(0x90),
    /** The nodes in PRE_OPERATIONAL_1. */
    PRE_OPERATIONAL_1(0x91),
    /** The nodes in PRE_OPERATIONAL_2. */
    PRE_OPERATIONAL_2(0x92),
    /** The nodes in READY_TO_OPERATE. */
    READY_TO_OPERATE(0x93),
    /** The nodes in OPERATIONAL. */
    OPERATIONAL(0x94),
    /** The nodes in STOPPED. */
    STOPPED(0x95),
    /** Each node's state. */
    NODE_STATES(0x96),
    /** The nodes that have signalled an error since this was last published. */
    EMERGENCY_NEW(0xA0),
    /** The time of day. */
    TIME(0xB0);

    private final int id;

    InfoService(int id) {
        this.id = id;
    }

    /** The service's number on the wire (IEC 61158-6-13, Table A.2). */
    public int id() {
        return id;
    }
}
