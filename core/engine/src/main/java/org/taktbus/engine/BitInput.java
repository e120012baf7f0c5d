package org.taktbus.engine;

/** A Boolean input. */
public interface BitInput extends Input {
    /** The last value received. */
    boolean get(ProcessImage image);
}
