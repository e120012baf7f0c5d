package org.taktbus.engine;

/** A floating-point input. */
public interface RealInput extends Input {
    /** The last value received. */
    double get(ProcessImage image);
}
