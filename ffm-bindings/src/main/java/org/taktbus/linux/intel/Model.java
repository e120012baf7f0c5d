package org.taktbus.linux.intel;

/** What one controller does in its own way. {@link Controller} calls these in the order given here. */
interface Model {
    /** The name on the chip. */
    String name();

    /** The number of exact address filters. */
    int addressFilters();

    /** Takes the PHY and the reset from the controller's firmware, if it is free. */
    boolean tryLock(Registers registers);

    /** Gives them back. */
    void unlock(Registers registers);

    /** Makes the settings that the controller needs after every reset. */
    void afterReset(Registers registers);

    /** Readies the first queue in each direction, whose rings are set, to report each descriptor at once. */
    void startQueues(Registers registers);
}
