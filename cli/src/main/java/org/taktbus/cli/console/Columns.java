package org.taktbus.cli.console;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.taktbus.engine.text.Printable;

/** Rows of text, aligned. */
public final class Columns {
    private Columns() {}

    /** One line for each row; the cells are made printable. */
    public static List<String> align(List<List<String>> rows) {
        List<List<String>> cells = rows.stream()
                .map(row -> row.stream().map(Printable::line).toList())
                .toList();
        int[] widths = new int[cells.stream().mapToInt(List::size).max().orElse(0)];
        for (List<String> row : cells) {
            for (int column = 0; column < row.size(); column++) {
                widths[column] = Math.max(widths[column], row.get(column).length());
            }
        }
        return cells.stream()
                .map(row -> IntStream.range(0, row.size())
                        .mapToObj(column -> row.get(column)
                                + " ".repeat(widths[column] - row.get(column).length()))
                        .collect(Collectors.joining("  "))
                        .stripTrailing())
                .toList();
    }
}
