package org.taktbus.cli.analyze;

import java.math.BigDecimal;
import java.math.MathContext;
import org.taktbus.cli.html.Trend;
import org.taktbus.engine.text.Durations;

/** The cycle as its SoC frames show it. */
final class CycleStory {
    /** An interval of this many cycles is a stop, and no jitter. */
    private static final int STOP = 10;

    /** The cycle time is estimated afresh this often at first; finding a median is not cheap. */
    private static final int EARLY_INTERVALS = 16;

    private static final int ESTIMATE_EVERY = 1024;

    private static final int DIGITS = 4;

    final Trend error = new Trend();

    private final Spread intervals = new Spread(DIGITS);
    private final Timeline timeline;
    private long last = -1;
    private long estimate;

    CycleStory(Timeline timeline) {
        this.timeline = timeline;
    }

    /** Takes a SoC, and tells whether the cycle had stopped before it. */
    boolean onSoc() {
        long interval = timeline.now() - last;
        boolean stopped = last >= 0 && estimate > 0 && interval > STOP * estimate;
        if (stopped) {
            timeline.warn(Timeline.NO_NODE, "the cycle goes on after " + Durations.format(interval) + " without a SoC");
        } else if (last >= 0) {
            intervals.add(interval);
            if (intervals.count() == EARLY_INTERVALS || intervals.count() % ESTIMATE_EVERY == 0) {
                estimate = cycleNanos();
            }
            if (estimate > 0) {
                error.add(timeline.now(), Math.abs(interval - estimate));
            }
        }
        last = timeline.now();
        return stopped;
    }

    /** The managing node has left the isochronous cycle. */
    void onStop() {
        last = -1;
    }

    boolean isKnown() {
        return intervals.count() > 0;
    }

    /** The median interval to the four digits that are known; from 100 us on in whole microseconds, as cycles are set. */
    long cycleNanos() {
        long median = BigDecimal.valueOf(intervals.percentile(50))
                .round(new MathContext(DIGITS))
                .longValue();
        return median < 100_000 ? median : Math.round(median / 1000.0) * 1000;
    }

    Spread jitter() {
        return intervals.around(cycleNanos());
    }
}
