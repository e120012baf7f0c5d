package org.taktbus.hse.session;

/** Tells repeated APDUs by their numbers, across the wrap. The standard leaves the rule open (Table 148). */
public final class NumberWindow {
    private int highest;

    /** Bit n: the number n below the highest has come. */
    private long seen;

    /** Whether a number is new. One that is more than 63 behind counts as repeated. */
    public boolean accept(int number) {
        int ahead = number - highest;
        if (seen == 0 || ahead > 0) {
            seen = seen == 0 || ahead >= Long.SIZE ? 1 : seen << ahead | 1;
            highest = number;
            return true;
        }
        if (ahead <= -Long.SIZE || (seen >>> -ahead & 1) != 0) {
            return false;
        }
        seen |= 1L << -ahead;
        return true;
    }
}
