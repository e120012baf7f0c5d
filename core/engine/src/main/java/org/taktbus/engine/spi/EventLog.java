package org.taktbus.engine.spi;

/** Posts fixed-size events from the cycle thread. When the ring is full they are counted as {@code events-dropped}. */
public interface EventLog<E extends Enum<E> & EventType> {
    /** The node of an event that is about none. */
    int NO_NODE = -1;

    /** Posts an event with four numbers. */
    void post(E type, int node, long a, long b, long c, long d);

    /** Posts an event with two numbers. */
    default void post(E type, int node, long a, long b) {
        post(type, node, a, b, 0, 0);
    }

    /** Posts an event without numbers. */
    default void post(E type, int node) {
        post(type, node, 0, 0, 0, 0);
    }
}
