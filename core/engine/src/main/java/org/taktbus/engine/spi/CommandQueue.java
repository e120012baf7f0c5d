package org.taktbus.engine.spi;

import org.agrona.DirectBuffer;

/** Carries fixed-size commands from a task in an attached program to its twin in the driver. Cycle thread only. */
public interface CommandQueue {
    /** The most octets that a command has. */
    int COMMAND_SIZE = 120;

    /**
     * Queues a command. It reaches {@link CycleTask#onCommand} in order, together with this turn's outputs.
     *
     * @return false if the queue is full, or this program only watches
     */
    boolean offer(DirectBuffer command, int offset, int length);

    /** How many commands {@link #offer} would take now. */
    int room();
}
