package org.taktbus.cli.commission;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.taktbus.cli.console.Columns;
import org.taktbus.cli.console.Json;
import org.taktbus.cli.live.Report;
import org.taktbus.engine.Direction;
import org.taktbus.engine.Network;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.NodeState;
import org.taktbus.engine.Snapshot;
import org.taktbus.engine.Timing;
import org.taktbus.engine.Variable;
import org.taktbus.engine.config.Table;
import org.taktbus.engine.text.Durations;

/** One picture of a running network. */
final class TopView {
    private static final int BAR = 40;
    private static final int EVENTS = 8;
    private static final long[] BOUNDS = {1_000, 10_000, 100_000, 1_000_000};

    /** Counters of traffic, which say nothing is wrong. */
    private static final Set<String> ROUTINE = Set.of("frames-sent", "frames-received");

    private final Network network;
    private final Snapshot snapshot;
    private final Timing timing;

    TopView(Network network) {
        this.network = network;
        this.snapshot = network.snapshot();
        this.timing = network.timing();
    }

    /** The view in at most about this many lines; each section gets a fair share of them. */
    List<String> lines(int rows) {
        NetworkPlan plan = network.plan();
        List<String> lines = new ArrayList<>();
        lines.add("%s, cycle %s, on %s".formatted(plan.protocol(), Durations.format(plan.cycle()), network.link()));
        lines.add("%d cycles, %d missed%s"
                .formatted(
                        timing.cycles(),
                        timing.missedCycles(),
                        snapshot.isHalted() ? ", OUTPUTS HELD AT THEIR SAFE VALUES" : ""));
        List<List<String>> sections = List.of(nodes(), values(), histogram(), counters(), events());
        int[] shares = shares(sections, rows - lines.size());
        for (int i = 0; i < sections.size(); i++) {
            List<String> section = sections.get(i);
            if (shares[i] < section.size() && shares[i] > 0) {
                lines.addAll(section.subList(0, shares[i] - 1));
                lines.add("  (" + (section.size() - shares[i] + 1) + " more)");
            } else {
                lines.addAll(section.subList(0, shares[i]));
            }
        }
        return lines;
    }

    private static int[] shares(List<List<String>> sections, int rows) {
        int[] shares = new int[sections.size()];
        int left = Math.min(rows, sections.stream().mapToInt(List::size).sum());
        for (int i = 0; left > 0; i = (i + 1) % shares.length) {
            if (shares[i] < sections.get(i).size()) {
                shares[i]++;
                left--;
            }
        }
        return shares;
    }

    private static List<String> section(String title, Stream<List<String>> rows) {
        return Stream.concat(
                        Stream.of(title), Columns.align(rows.toList()).stream().map(line -> "  " + line))
                .toList();
    }

    private List<String> nodes() {
        return section(
                "NODES",
                network.nodes().stream()
                        .sorted(Comparator.comparing(node -> node.state() == NodeState.OPERATIONAL))
                        .map(node -> List.of(
                                Integer.toString(node.id()),
                                node.state().name(),
                                node.phase(),
                                node.problem().orElse(""))));
    }

    private static Stream<Variable> variables(Network network) {
        return network.plan().nodes().stream().flatMap(node -> node.variables().stream());
    }

    private List<String> values() {
        return section("VALUES", variables(network).map(variable -> {
            boolean input = variable.direction() == Direction.INPUT;
            return List.of(
                    Integer.toString(variable.node()),
                    input ? "in" : "out",
                    variable.name(),
                    snapshot.value(variable).toString(),
                    input && !snapshot.isFresh(variable) ? "stale" : "");
        }));
    }

    private List<String> histogram() {
        Timing.Distribution error = timing.periodError();
        List<List<String>> rows = new ArrayList<>();
        long below = 0;
        for (int i = 0; i <= BOUNDS.length; i++) {
            long upTo = i < BOUNDS.length ? error.countUpTo(BOUNDS[i]) : error.count();
            long count = upTo - below;
            below = upTo;
            // Logarithmic, since the rare cycles are the ones that matter.
            int bar =
                    (int) Math.ceil(BAR * Math.log1p((double) count) / Math.log1p((double) Math.max(error.count(), 1)));
            rows.add(List.of(
                    i < BOUNDS.length ? "to " + Durations.format(BOUNDS[i]) : "more",
                    Long.toString(count),
                    "#".repeat(bar)));
        }
        return section("PERIOD ERROR  " + error, rows.stream());
    }

    private List<String> counters() {
        return section(
                "COUNTERS",
                network.counters().entrySet().stream()
                        .filter(counter -> counter.getValue() != 0)
                        .sorted(Comparator.comparing(counter -> ROUTINE.contains(counter.getKey())))
                        .map(counter ->
                                List.of(counter.getKey(), counter.getValue().toString())));
    }

    private List<String> events() {
        return section(
                "EVENTS, latest first",
                network.events().reversed().stream()
                        .limit(EVENTS)
                        .map(event -> List.of(
                                String.format(
                                        Locale.ROOT, "%.3f s", event.time().toNanos() / 1e9),
                                event.toString())));
    }

    static JsonObject json(Network network) {
        JsonObject json = new Report(network, "driver").json();
        Snapshot snapshot = network.snapshot();
        JsonArray values = new JsonArray();
        variables(network).forEach(variable -> {
            JsonObject one = new JsonObject();
            one.addProperty("node", variable.node());
            one.addProperty("name", variable.name());
            one.addProperty("direction", Table.word(variable.direction()));
            one.add("value", Json.of(snapshot.value(variable)));
            if (variable.direction() == Direction.INPUT) {
                one.addProperty("fresh", snapshot.isFresh(variable));
            }
            values.add(one);
        });
        json.addProperty("halted", snapshot.isHalted());
        json.add("values", values);
        return json;
    }
}
