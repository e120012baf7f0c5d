package org.taktbus.engine;

/**
 * A consistent copy of the process image, for one thread outside the cycle. If the cycle had not run for four cycle
 * times when the copy was made, no input in it is fresh.
 */
public interface Snapshot extends ProcessImage {
    /** Copies the latest cycle into this snapshot, without allocating. */
    Snapshot refresh();

    /** The value of any variable of the plan. */
    Value value(Variable variable);

    /** Whether a variable is an input that is fresh. */
    boolean isFresh(Variable variable);
}
