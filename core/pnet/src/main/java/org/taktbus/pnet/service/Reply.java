package org.taktbus.pnet.service;

/** A good response. Immutable. */
public interface Reply {
    /** A copy of its data as on the wire: most significant octet first. Empty after a write or without confirmation. */
    byte[] data();

    /** Its ControlStatus octet, with any bits that the standard leaves undefined. */
    int controlStatus();

    /** Whether the node says that the value is faulty now. */
    boolean hasActualError();

    /** Whether the node says that the value has been faulty. */
    boolean hasHistoricalError();
}
