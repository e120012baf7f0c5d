package org.taktbus.engine;

/** An input read as octets. */
public interface OctetsInput extends Input {
    /** Copies the last value received, {@link #size} octets, to the start of the array. */
    void get(ProcessImage image, byte[] target);
}
