package org.taktbus.engine.runtime;

import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.HdrHistogram.Histogram;
import org.taktbus.engine.Timing;
import org.taktbus.engine.driver.Driver;
import org.taktbus.engine.text.Durations;

/**
 * The cycle's timing. The cycle thread records and resets without waiting; a reader copies the counts as they stand, so
 * its figures can differ from each other by the cycle in progress.
 */
final class TimingRecorder {
    private static final long LONGEST = TimeUnit.SECONDS.toNanos(60);
    private static final int DIGITS = 2;
    private static final long UNMEASURED = -1;

    private record Figures(
            long cycles,
            long missedCycles,
            Distribution lateness,
            Distribution periodError,
            Distribution handlerTime,
            OptionalLong allocatedBytes)
            implements Timing {
        @Override
        public String toString() {
            return "%d cycles, %d missed\nlateness      %s\nperiod error  %s\nhandler time  %s"
                    .formatted(cycles, missedCycles, lateness, periodError, handlerTime);
        }
    }

    private record Percentiles(Histogram histogram) implements Timing.Distribution {
        @Override
        public long count() {
            return histogram.getTotalCount();
        }

        @Override
        public long percentile(double percent) {
            return histogram.getValueAtPercentile(percent);
        }

        @Override
        public long max() {
            return histogram.getMaxValue();
        }

        @Override
        public String toString() {
            return "p50 %-10s p99 %-10s p99.9 %-10s max %s"
                    .formatted(
                            Durations.format(percentile(50)),
                            Durations.format(percentile(99)),
                            Durations.format(percentile(99.9)),
                            Durations.format(max()));
        }
    }

    private final Driver driver;
    private final Histogram lateness = new Histogram(LONGEST, DIGITS);
    private final Histogram periodError = new Histogram(LONGEST, DIGITS);
    private final Histogram handlerTime = new Histogram(LONGEST, DIGITS);
    private final AtomicLong cycles = new AtomicLong();
    private final AtomicLong missedCycles = new AtomicLong();
    private volatile long allocatedAtReset = UNMEASURED;
    private long lastStart;
    private boolean lastStamped;

    TimingRecorder(Driver driver) {
        this.driver = driver;
    }

    /** A timestamp and a reading of the thread's clock differ by the way between them, so no interval joins the two. */
    void recordStart(long late, long start, long period, boolean stamped) {
        record(lateness, late);
        if (lastStart != 0 && stamped == lastStamped) {
            record(periodError, Math.abs(start - lastStart - period));
        }
        lastStart = start;
        lastStamped = stamped;
    }

    void countCycle(long missed) {
        missedCycles.setRelease(missedCycles.getPlain() + missed);
        cycles.setRelease(cycles.getPlain() + 1);
    }

    void handlerTook(long nanos) {
        record(handlerTime, nanos);
    }

    private static void record(Histogram histogram, long nanos) {
        histogram.recordValue(Math.min(Math.max(nanos, 0), LONGEST));
    }

    /** Forgets the boot. Cycle thread. */
    void reset() {
        lateness.reset();
        periodError.reset();
        handlerTime.reset();
        cycles.setRelease(0);
        missedCycles.setRelease(0);
        allocatedAtReset = driver.allocatedBytes();
    }

    Timing read() {
        long baseline = allocatedAtReset;
        OptionalLong allocated =
                baseline == UNMEASURED ? OptionalLong.empty() : OptionalLong.of(driver.allocatedBytes() - baseline);
        return new Figures(
                cycles.get(), missedCycles.get(), copy(lateness), copy(periodError), copy(handlerTime), allocated);
    }

    private static Percentiles copy(Histogram live) {
        Histogram copy = new Histogram(LONGEST, DIGITS);
        // Bucket by bucket: the library's own copy trusts a total that the writer is changing.
        for (long value = 0; value <= LONGEST; value = live.nextNonEquivalentValue(value)) {
            long count = live.getCountAtValue(value);
            if (count > 0) {
                copy.recordValueWithCount(value, count);
            }
        }
        return new Percentiles(copy);
    }
}
