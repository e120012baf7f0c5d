package org.taktbus.benchmarks.motion;

import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.taktbus.motion.Limits;
import org.taktbus.motion.Trajectory;

/** Six axes each get a new target in mid-move. The targets are near, so that most plans need the search for a root. */
@State(Scope.Thread)
@BenchmarkMode({Mode.AverageTime, Mode.SampleTime})
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class PlannerBenchmark {
    private static final int AXES = 6;
    /** More than a branch predictor can learn. */
    private static final int TARGETS = 1 << 14;

    private final Limits limits = Limits.velocity(0.5).acceleration(4).jerk(80);
    private final Trajectory[] axes =
            Stream.generate(Trajectory::new).limit(AXES).toArray(Trajectory[]::new);
    private final double[] targets =
            new SplittableRandom(1).doubles(TARGETS, -0.05, 0.05).toArray();
    private final double[] shares = new SplittableRandom(2).doubles(TARGETS).toArray();
    private int next;

    @Benchmark
    public double replanSixAxes() {
        double durations = 0;
        for (Trajectory axis : axes) {
            next = (next + 1) % TARGETS;
            double time = shares[next] * axis.duration();
            if (!axis.plan(
                    axis.position(time), axis.velocity(time), axis.acceleration(time), targets[next], 0, limits)) {
                throw new IllegalStateException("no plan was found");
            }
            durations += axis.duration();
        }
        return durations;
    }
}
