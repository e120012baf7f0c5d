package org.taktbus.mechatrolink.fdc;

/** The states of the FDC master and slave machines (8.2.4, 8.2.5). Manuals call S1 to S3 phases 1 to 3. */
public enum State {
    /** S0: until the network starts. */
    DISABLED,
    /** S1. */
    DISCONNECTED,
    /** S2. */
    ASYNC_CONNECTED,
    /** S3. */
    SYNC_CONNECTED,
    /** S4. */
    DISCONNECTING;

    public boolean isConnected() {
        return this == ASYNC_CONNECTED || this == SYNC_CONNECTED;
    }

    /** The number of the state, as the engine is given it. */
    @SuppressWarnings("EnumOrdinal") // The constants are in the order of the standard's numbers.
    public int phase() {
        return ordinal();
    }
}
