package org.taktbus.engine;

import java.time.Duration;

/**
 * A consistent copy of the process image, for one thread outside the cycle. If the cycle had not run for four cycle
 * times when the copy was made, no input in it is fresh.
 */
public interface Snapshot extends ProcessImage {
    /** Copies the latest cycle into this snapshot, without allocating. */
    Snapshot refresh();

    /**
     * Waits for a cycle later than this snapshot's, and copies it. A thread that is slow to wake gets the latest.
     *
     * @throws NetworkException if the time is over or the network has ended
     */
    Snapshot awaitNext(Duration timeout);

    /** The value of any variable of the plan. */
    Value value(Variable variable);

    /** Whether a variable is an input that is fresh. */
    boolean isFresh(Variable variable);
}
