package org.taktbus.engine;

/** The cycle in progress. Holding one proves that the code runs on the cycle thread, so do not keep it. */
public interface Cycle extends ProcessImage {
    /** The cycle time in nanoseconds. */
    long periodNanos();
}
