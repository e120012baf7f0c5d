package org.taktbus.powerlink.service;

/** The NMT commands that change a node's state. */
public enum StateCommand {
    /** To OPERATIONAL. */
    START_NODE(0x21),
    /** To STOPPED, in which a node has no cyclic data. */
    STOP_NODE(0x22),
    /** To PRE_OPERATIONAL_2, in which a node is polled but its data is not valid. */
    ENTER_PRE_OPERATIONAL_2(0x23),
    /** To READY_TO_OPERATE, from a state before it. */
    ENABLE_READY_TO_OPERATE(0x24),
    /** Resets the application's objects, and then as {@link #RESET_COMMUNICATION}. */
    RESET_NODE(0x28),
    /** Resets the communication objects, and then as {@link #RESET_CONFIGURATION}. */
    RESET_COMMUNICATION(0x29),
    /** Makes the communication objects take effect as they are. */
    RESET_CONFIGURATION(0x2A),
    /** Restarts the node as if it had been switched on. */
    SW_RESET(0x2B);

    private final int id;

    StateCommand(int id) {
        this.id = id;
    }

    /** The command's number on the wire (IEC 61158-6-13, Table A.2). */
    public int id() {
        return id;
    }
}
