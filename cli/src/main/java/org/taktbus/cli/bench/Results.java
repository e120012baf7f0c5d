package org.taktbus.cli.bench;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.taktbus.engine.NetworkException;
import org.taktbus.linux.HardwareProfile;

/** All that one {@code takt bench} has found. */
final class Results {
    /** A figure against its budget, if the profile has one. */
    record Verdict(Figure figure, double measured, OptionalDouble limit) {
        boolean isOk() {
            return limit.isEmpty() || measured <= limit.getAsDouble();
        }
    }

    /** One JMH benchmark at one choice of parameters. */
    record Score(String benchmark, Map<String, String> parameters, double nanos, double p99Nanos, double bytes) {}

    final List<Score> scores = new ArrayList<>();
    final List<Trace> traces = new ArrayList<>();

    /** What could not be measured on this host, and why. */
    final List<String> skipped = new ArrayList<>();

    /** Why the run ended early; empty if it did not. */
    String failure = "";

    private final Map<Figure, Double> figures = new HashMap<>();

    /** Keeps the worst of the values given for a figure. */
    void put(String figure, double value) {
        if (!Double.isFinite(value)) {
            throw new NetworkException("the benchmark gave no value for " + figure);
        }
        figures.merge(Figure.named(figure), value, Math::max);
    }

    List<Verdict> judge(HardwareProfile profile) {
        List<Verdict> verdicts = new ArrayList<>();
        for (Figure figure : Figure.all()) {
            Double measured = figures.get(figure);
            Double limit = profile.budgets().get(figure.name());
            if (measured != null) {
                verdicts.add(new Verdict(
                        figure, measured, limit == null ? OptionalDouble.empty() : OptionalDouble.of(limit)));
            }
        }
        return verdicts;
    }

    static <T> double median(List<T> runs, ToDoubleFunction<T> figure) {
        double[] sorted = runs.stream().mapToDouble(figure).sorted().toArray();
        return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
    }
}
