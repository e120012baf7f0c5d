package org.taktbus.engine;

/** A numbered and named value that a device holds. The protocols implement it; applications do not. */
public interface Declaration {
    /** Its number on the device. */
    int id();

    /** Its name. */
    String name();

    /** Its type. */
    ValueType type();
}
