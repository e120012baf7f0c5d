package org.taktbus.cli.files;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.taktbus.engine.config.Inspection;
import org.taktbus.engine.text.Durations;
import org.taktbus.engine.text.Printable;

/** An inspection for people: single facts first, then a section for each group and a table for each list. */
final class InspectionText {
    private static final String INDENT = "  ";
    private static final int WIDEST_PADDING = 60;

    private InspectionText() {}

    static String of(Inspection inspection) {
        return String.join("\n", lines(inspection, ""));
    }

    private static List<String> lines(Inspection inspection, String indent) {
        List<List<String>> singles = new ArrayList<>();
        List<String> sections = new ArrayList<>();
        inspection.facts().forEach((name, fact) -> {
            if (fact instanceof Inspection group) {
                sections.addAll(List.of("", indent + label(name)));
                sections.addAll(lines(group, indent + INDENT));
            } else if (!(fact instanceof List<?> list)) {
                singles.add(List.of(label(name), cell(name, fact)));
            } else if (!list.isEmpty()) {
                sections.addAll(List.of("", indent + label(name) + " (" + list.size() + ")"));
                sections.addAll(aligned(rows(list), indent + INDENT));
            }
        });
        return Stream.concat(aligned(singles, indent).stream(), sections.stream())
                .toList();
    }

    /** A header and a row for each item; a column that is empty throughout is left out. */
    private static List<List<String>> rows(List<?> items) {
        if (!(items.getFirst() instanceof Inspection)) {
            return items.stream().map(item -> List.of(cell("", item))).toList();
        }
        List<Map<String, Object>> facts =
                items.stream().map(item -> ((Inspection) item).facts()).toList();
        List<String> columns = facts.stream()
                .flatMap(row -> row.entrySet().stream())
                .filter(fact -> !fact.getValue().equals(""))
                .map(Map.Entry::getKey)
                .distinct()
                .toList();
        return Stream.concat(
                        Stream.of(columns.stream().map(InspectionText::label).toList()),
                        facts.stream()
                                .map(row -> columns.stream()
                                        .map(name -> cell(name, row.getOrDefault(name, "")))
                                        .toList()))
                .toList();
    }

    private static List<String> aligned(List<List<String>> rows, String indent) {
        int[] widths = IntStream.range(0, rows.isEmpty() ? 0 : rows.getFirst().size())
                .map(column -> Math.min(
                        WIDEST_PADDING,
                        rows.stream()
                                .mapToInt(row -> row.get(column).length())
                                .max()
                                .orElse(0)))
                .toArray();
        return rows.stream()
                .map(row -> IntStream.range(0, widths.length)
                        .mapToObj(column -> row.get(column)
                                + " "
                                        .repeat(Math.max(
                                                0,
                                                widths[column] - row.get(column).length())))
                        .collect(Collectors.joining(INDENT, indent, ""))
                        .stripTrailing())
                .toList();
    }

    /** {@code shortestCycleMicros} is "shortest cycle": the unit goes with the value. */
    private static String label(String name) {
        return name.replaceFirst("Micros$", "").replaceAll("(?=[A-Z])", " ").toLowerCase(Locale.ROOT);
    }

    private static String cell(String name, Object value) {
        return switch (value) {
            case Boolean flag -> flag ? "yes" : "no";
            case Number micros
            when name.endsWith("Micros") -> Durations.format(Math.round(micros.doubleValue() * 1000));
            case List<?> list -> list.stream().map(item -> cell(name, item)).collect(Collectors.joining(", "));
            case Inspection group ->
                group.facts().entrySet().stream()
                        .map(fact -> label(fact.getKey()) + " " + cell(fact.getKey(), fact.getValue()))
                        .collect(Collectors.joining(" "));
            default -> Printable.line(value.toString());
        };
    }
}
