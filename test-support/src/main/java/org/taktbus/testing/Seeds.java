package org.taktbus.testing;

import java.util.function.LongConsumer;

/** Seeded runs. {@code -Dtakt.seeds=N} runs more of them, and {@code -Dtakt.seed=S} replays one. */
public final class Seeds {
    private Seeds() {}

    /** Runs a test with the seeds from 1 to a count; a failure names its seed. */
    public static void forEach(int count, LongConsumer test) {
        Long only = Long.getLong("takt.seed");
        long last = only != null ? only : Long.getLong("takt.seeds", count);
        for (long seed = only != null ? only : 1; seed <= last; seed++) {
            try {
                test.accept(seed);
            } catch (RuntimeException | AssertionError e) {
                throw new AssertionError("replay with -Dtakt.seed=" + seed + ": " + e.getMessage(), e);
            }
        }
    }
}
