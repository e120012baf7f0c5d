package org.taktbus.engine.wire;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import org.agrona.concurrent.UnsafeBuffer;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJJ_Result;

/** An outcome that a test does not list is forbidden. */
public final class SequenceLockStress {
    private static final int SIZE = 128;
    private static final UnsafeBuffer FIRST = filled(1);
    private static final UnsafeBuffer SECOND = filled(2);

    private SequenceLockStress() {}

    private static UnsafeBuffer filled(long number) {
        UnsafeBuffer block = new UnsafeBuffer(new byte[SIZE]);
        block.putLong(0, number);
        block.putLong(SIZE - Long.BYTES, number);
        return block;
    }

    @JCStressTest
    @State
    @Outcome(
            id = {"0, 0, 0", "2, 1, 1", "4, 2, 2"},
            expect = ACCEPTABLE,
            desc = "The publication of that number, whole")
    @Outcome(id = "-1, 0, 0", expect = ACCEPTABLE, desc = "Told to try again")
    public static class NoTornCopy {
        private final SequenceLock lock =
                new SequenceLock(new UnsafeBuffer(new byte[SequenceLock.HEADER + SIZE]), 0, SIZE);
        private final UnsafeBuffer copy = filled(0);

        @Actor
        public void writer() {
            lock.publish(FIRST);
            lock.publish(SECOND);
        }

        @Actor
        public void reader(JJJ_Result result) {
            long sequence = lock.sequence();
            boolean whole = lock.tryCopy(copy, sequence);
            result.r1 = whole ? sequence : -1;
            result.r2 = whole ? copy.getLong(0) : 0;
            result.r3 = whole ? copy.getLong(SIZE - Long.BYTES) : 0;
        }
    }
}
