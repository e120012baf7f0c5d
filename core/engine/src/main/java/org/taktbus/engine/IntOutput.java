package org.taktbus.engine;

/** An integer output. It keeps its value from cycle to cycle. */
public interface IntOutput extends Variable {
    /** Sets the value to send. One that the type cannot hold is never cut to fit: it stops the outputs as an exception does. */
    void set(Cycle cycle, long value);

    /** The value being sent. */
    long get(ProcessImage image);

    /** A handle on one bit; 0 is the lowest. Resolve it once, outside the cycle. */
    BitOutput bit(int number);

    /** Chooses the value at the start, on a stop and at the close, in place of 0. Call before opening. */
    IntOutput safeValue(long value);
}
