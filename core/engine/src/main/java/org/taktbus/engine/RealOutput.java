package org.taktbus.engine;

/** A floating-point output. It keeps its value from cycle to cycle. */
public interface RealOutput extends Variable {
    /** Sets the value to send. One that is not finite in the type stops the outputs as an exception does. */
    void set(Cycle cycle, double value);

    /** The value being sent. */
    double get(ProcessImage image);

    /** Chooses the value at the start, on a stop and at the close, in place of 0. Call before opening. */
    RealOutput safeValue(double value);
}
