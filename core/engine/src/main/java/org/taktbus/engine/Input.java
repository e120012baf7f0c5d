package org.taktbus.engine;

/** A variable that comes from the network. It keeps its last value when it turns stale, so ask {@link #isFresh}. */
public interface Input extends Variable {
    /** Whether the value arrived as recently as it was due, from a node that is exchanging data. */
    boolean isFresh(ProcessImage image);
}
