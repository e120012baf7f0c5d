package org.taktbus.engine;

/** A Boolean output. It keeps its value from cycle to cycle. */
public interface BitOutput extends Variable {
    /** Sets the value to send. */
    void set(Cycle cycle, boolean value);

    /** The value being sent. */
    boolean get(ProcessImage image);

    /** Chooses the value at the start, on a stop and at the close, in place of false. Call before opening. */
    BitOutput safeValue(boolean value);
}
