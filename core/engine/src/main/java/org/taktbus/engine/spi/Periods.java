package org.taktbus.engine.spi;

import java.time.Duration;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.text.Durations;

/** The times that the builders of protocols with a free-running cycle take. */
public final class Periods {
    private static final Duration SHORTEST = Duration.ofNanos(50_000);
    private static final Duration LONGEST = Duration.ofHours(1);
    private static final Duration USUAL_SILENCE = Duration.ofMillis(100);
    private static final int USUAL_CYCLES = 5;
    private static final int FEWEST_CYCLES = 2;

    private Periods() {}

    /** A time in nanoseconds; throws unless it is from 50 µs to an hour. */
    public static long nanos(String what, Duration time) {
        return nanos(what, time, LONGEST);
    }

    /** A time in nanoseconds; throws unless it is from 50 µs to a limit. */
    public static long nanos(String what, Duration time, Duration longest) {
        if (time.compareTo(SHORTEST) < 0 || time.compareTo(longest) > 0) {
            throw new ConfigurationException(
                    what + " must be from " + Durations.format(SHORTEST) + " to " + Durations.format(longest));
        }
        return time.toNanos();
    }

    /** The silent cycles after which a peer is lost: at least 2, and without a chosen time 100 ms or 5, whichever is longer. */
    public static long lossCycles(long chosenNanos, long cycleNanos) {
        if (cycleNanos == 0) {
            throw new ConfigurationException("the plan needs a cycle time");
        }
        return chosenNanos == 0
                ? Math.max(USUAL_CYCLES, Math.ceilDiv(USUAL_SILENCE.toNanos(), cycleNanos))
                : Math.max(FEWEST_CYCLES, Math.ceilDiv(chosenNanos, cycleNanos));
    }
}
