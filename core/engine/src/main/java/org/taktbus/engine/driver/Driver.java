package org.taktbus.engine.driver;

import java.util.List;
import java.util.function.BooleanSupplier;
import org.agrona.concurrent.NanoClock;

/** Runs one {@link Duty} on a clock. */
public interface Driver extends NanoClock {
    /** A link that brings its own driver, as the simulator's do. */
    interface Source {
        /** The driver for the network on this link. */
        Driver driver();
    }

    /** What to add to {@link #nanoTime} to get nanoseconds since 1970. */
    long epochOffset();

    /** Starts the duty, and gives a sentence on each setting that was refused. */
    List<String> start(Duty duty);

    /** Waits on this clock for a condition, and tells whether it came. */
    boolean await(BooleanSupplier condition, long timeoutNanos);

    /** As {@link #await}, for a condition that each cycle changes. */
    default boolean awaitClosely(BooleanSupplier condition, long timeoutNanos) {
        return await(condition, timeoutNanos);
    }

    /** As {@link #await}, for a condition that is not expected to come. */
    default boolean awaitIdly(BooleanSupplier condition, long timeoutNanos) {
        return await(condition, timeoutNanos);
    }

    /** Says that the duty has become {@link Duty#isAwaited awaited}. */
    default void hurry() {}

    /** Waits, whatever interrupts come, for a duty that has been told to end; then stops its housekeeping. */
    void join();

    /** Whether the caller is inside the cycle. */
    boolean isCycleThread();

    /** Bytes that the cycle has allocated so far. Any thread. */
    long allocatedBytes();

    /** Whether time moves only while somebody waits. */
    default boolean isStepped() {
        return false;
    }

    /** What a failure message should add so that the run can be repeated. */
    default String replayNote() {
        return "";
    }
}
