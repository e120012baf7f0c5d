package org.taktbus.engine.spi;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import org.agrona.concurrent.UnsafeBuffer;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJ_Result;

/** An outcome that a test does not list is forbidden. */
public final class CountersStress {
    private enum Counter {
        ONLY
    }

    private CountersStress() {}

    @JCStressTest
    @State
    @Outcome(
            id = {"4294967295, 4294967295", "4294967295, 4294967296", "4294967296, 4294967296"},
            expect = ACCEPTABLE,
            desc = "Neither torn nor going back")
    public static class CarryInto33Bits {
        private final Counters<Counter> counters = new Counters<>(new UnsafeBuffer(new byte[Long.BYTES]), 0);

        public CarryInto33Bits() {
            counters.add(Counter.ONLY, 0xFFFF_FFFFL);
        }

        @Actor
        public void cycle() {
            counters.increment(Counter.ONLY);
        }

        @Actor
        public void reader(JJ_Result result) {
            result.r1 = counters.get(Counter.ONLY);
            result.r2 = counters.get(Counter.ONLY);
        }
    }
}
