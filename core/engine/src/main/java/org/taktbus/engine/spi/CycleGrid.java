package org.taktbus.engine.spi;

/** Absolute deadlines a period apart. Lateness never shifts the grid, and slots that have passed are skipped. */
public final class CycleGrid {
    private long period = 1;
    private long due;
    private long next = Station.NEVER;

    /** Puts the first deadline at a time. */
    public void start(long first, long periodNanos) {
        period = periodNanos;
        next = first;
    }

    /** Leaves no deadline. */
    public void stop() {
        next = Station.NEVER;
    }

    /** The coming deadline. */
    public long next() {
        return next;
    }

    /** The deadline of the cycle that {@link #advance} last began. */
    public long due() {
        return due;
    }

    /** Begins the latest cycle that is due, and gives how many before it were missed. */
    public long advance(long now) {
        long missed = Math.max(0, now - next) / period;
        due = next + missed * period;
        next = due + period;
        return missed;
    }
}
