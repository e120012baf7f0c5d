package org.taktbus.linux.clock;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClockRelationTest {
    private static final long INTERVAL = 50_000_000;

    private final SplittableRandom random = new SplittableRandom(1);
    private final ClockRelation relation = new ClockRelation(700e-6);
    private long now = 5_000_000_000L;
    private long epoch = 1_800_000_000_000_000_000L;
    private double drift;

    private long foreign(long time) {
        return epoch + time + Math.round(time * drift);
    }

    /** Readings that take 2 µs, in which the clock is read at some time near the middle. */
    private void follow(int readings) {
        for (int i = 0; i < readings; i++) {
            now += INTERVAL;
            relation.add(now, foreign(now + random.nextLong(800, 1200)), now + 2000);
        }
    }

    private void assertCloseUntilTheNextReading() {
        long time = now + INTERVAL;
        assertThat(relation.toForeign(time) - foreign(time)).isBetween(-300L, 300L);
        assertThat(relation.toLocal(foreign(time)) - time).isBetween(-300L, 300L);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 35e-6, -600e-6})
    void shouldFollowADriftingClock(double fraction) {
        drift = fraction;
        follow(20);
        assertCloseUntilTheNextReading();
        follow(1000);
        assertCloseUntilTheNextReading();
    }

    @Test
    void shouldIgnoreAnInterruptedReading() {
        follow(20);
        now += INTERVAL;
        relation.add(now, foreign(now + 1000), now + 3_000_000);
        assertCloseUntilTheNextReading();
    }

    @Test
    void shouldFollowAClockThatIsSet() {
        drift = 35e-6;
        follow(40);
        epoch -= 37_000_000_000L;
        follow(1);
        assertCloseUntilTheNextReading();
    }
}
