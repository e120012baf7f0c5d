package org.taktbus.powerlink.cn;

/**
 * The cycle time that the managing node shows: two equal steps of the SoC's RelativeTime or, from an old managing node
 * that leaves that zero, two like intervals on the clock.
 */
final class CycleTime {
    private static final long LONGEST_NANOS = 60_000_000_000L;

    private long nanos;
    private boolean known;
    private long lastTime;
    private long lastMicros;
    private long lastStep;
    private long missed;

    CycleTime(long assumedNanos) {
        nanos = assumedNanos;
    }

    long nanos() {
        return nanos;
    }

    /** False while it is only assumed. */
    boolean isKnown() {
        return known;
    }

    /** The cycles skipped before the latest SoC. */
    long missed() {
        return missed;
    }

    /** Tells whether the cycle time has changed. */
    boolean onSoc(long relativeMicros, long now) {
        boolean byClock = relativeMicros == 0 && lastMicros == 0;
        long step = byClock ? now - lastTime : (relativeMicros - lastMicros) * 1000;
        long slack = byClock ? step / 8 : 0;
        boolean plausible = lastTime != 0 && step >= 1000 && step <= LONGEST_NANOS;
        boolean repeated = plausible && Math.abs(step - lastStep) <= slack;
        boolean changed = repeated && Math.abs(step - nanos) > slack;
        lastTime = now;
        lastMicros = relativeMicros;
        lastStep = step;
        known |= repeated;
        if (changed) {
            nanos = step;
        }
        missed = plausible && known ? Math.max(0, (step + nanos / 2) / nanos - 1) : 0;
        return changed;
    }
}
