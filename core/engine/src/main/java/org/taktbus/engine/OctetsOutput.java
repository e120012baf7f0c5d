package org.taktbus.engine;

/** An output written as octets. It keeps its value from cycle to cycle. */
public interface OctetsOutput extends Variable {
    /** Sets the value to send from the first {@link #size} octets of the array. */
    void set(Cycle cycle, byte[] source);

    /** Copies the value being sent to the start of the array. */
    void get(ProcessImage image, byte[] target);

    /** Chooses the value at the start, on a stop and at the close, in place of zeros. Call before opening. */
    OctetsOutput safeValue(byte[] value);
}
