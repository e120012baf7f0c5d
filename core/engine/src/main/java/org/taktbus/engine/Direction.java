package org.taktbus.engine;

/** Which way a variable flows, seen from the program that holds the plan. */
public enum Direction {
    /** Comes from the network. */
    INPUT,
    /** Goes to the network. */
    OUTPUT
}
