package org.taktbus.engine;

/** An integer input. */
public interface IntInput extends Input {
    /** The last value received. UNSIGNED64 comes as a bit pattern. */
    long get(ProcessImage image);

    /** A handle on one bit; 0 is the lowest. Resolve it once, outside the cycle. */
    BitInput bit(int number);
}
