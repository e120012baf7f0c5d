package org.taktbus.linux.clock;

/** Another clock's offset and rate against ours, estimated from noisy readings by an alpha-beta filter. Nanoseconds. */
final class ClockRelation {
    /** The number of readings that the estimate remembers. */
    private static final int MEMORY = 16;

    /** An error beyond the reading's own width and this is a clock that was set. */
    private static final long STEP = 20_000;

    private final double largestRate;
    private long local;
    private long offset;
    private double rate;
    private int readings;
    private long narrowest = Integer.MAX_VALUE;

    /** A relation to a clock that gains or loses at most this fraction. */
    ClockRelation(double largestRate) {
        this.largestRate = largestRate;
    }

    /** Takes in a reading of the other clock that was made between two of ours. */
    void add(long before, long foreign, long after) {
        long width = after - before;
        boolean interrupted = width > 3 * narrowest;
        // The standard relaxes, so that one lucky reading does not shut out all later ones.
        narrowest = Math.min(width, narrowest + narrowest / 8) + 1;
        if (interrupted) {
            return;
        }
        long middle = before + width / 2;
        long elapsed = middle - local;
        long error = foreign - toForeign(middle);
        double drift = readings == 1 ? 2 * largestRate * elapsed : 0;
        if (readings == 0 || Math.abs(error) > STEP + width + drift) {
            readings = 1;
            offset = foreign - middle;
        } else {
            readings = Math.min(readings + 1, MEMORY);
            double weight = readings * (readings + 1.0);
            offset = foreign - middle - error + Math.round(error * (4 * readings - 2) / weight);
            rate = Math.max(-largestRate, Math.min(largestRate, rate + 6 * error / weight / Math.max(1, elapsed)));
        }
        local = middle;
    }

    long toForeign(long time) {
        return time + offset + Math.round((time - local) * rate);
    }

    long toLocal(long foreign) {
        long time = foreign - offset;
        return time - Math.round((time - local) * rate / (1 + rate));
    }
}
