package org.taktbus.mechatrolink.fdc;

/** Checks that a peer's count advances by one in each communication cycle (8.2.7.3). */
public final class Watchdog {
    private boolean referenced;
    private int count;
    private long cycle;
    private long errors;
    private boolean repeated;

    /** Takes the next count as the reference, since neither CONNECT nor SYNC_SET agrees on one. */
    public void restart() {
        referenced = false;
        errors = 0;
    }

    /** Whether a count is the one due in a communication cycle. */
    public boolean check(int seen, long inCycle) {
        boolean good = !referenced || seen == ((count + inCycle - cycle) & 0xF);
        repeated = !good && seen == count;
        errors = good ? 0 : errors + 1;
        referenced = true;
        count = seen;
        cycle = inCycle;
        return good;
    }

    /** The errors in a row. */
    public long errors() {
        return errors;
    }

    /** Whether the last count was the one before it, so that its PDU is an old one. */
    public boolean isRepeat() {
        return repeated;
    }
}
