package org.taktbus.engine.sim;

/** The state of a port that outlives the links opened on it. */
final class Cable {
    final long address;
    volatile boolean up = true;
    volatile long latency;
    volatile long blockedUntil;
    volatile long stalledUntil;

    Cable(long address) {
        this.address = address;
    }
}
