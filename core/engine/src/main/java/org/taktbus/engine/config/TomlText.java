package org.taktbus.engine.config;

import java.util.List;
import java.util.regex.Pattern;
import org.agrona.collections.IntArrayList;
import org.taktbus.engine.ConfigurationException;
import org.tomlj.Toml;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseOptions;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;

/**
 * Parses TOML, and explains the slips that people make in it. The parser gets the text without comments and blank lines,
 * since its time grows with the square of a run of them. And it gets nothing that is far too deep, since it holds all of a
 * statement's tokens before it applies its own, exact limit.
 */
final class TomlText {
    private static final Pattern LINE_IN_MESSAGE = Pattern.compile("(?<=at line )\\d{1,9}(?=, column)");

    private final TextFile source;
    private final int maxDepth;
    private final StringBuilder kept = new StringBuilder();

    /** The file's line for each line that is kept. */
    private final IntArrayList lines = new IntArrayList();

    private int brackets;
    private int dots;

    TomlText(TextFile source, int maxDepth) {
        this.source = source;
        this.maxDepth = maxDepth;
        String text = source.text();
        int line = 1;
        boolean blank = true;
        for (int at = 0; at < text.length(); ) {
            char first = text.charAt(at);
            checkDepth(first, line);
            int end = first == '#' || first == '"' || first == '\'' ? endOfQuoted(text, at) : at + 1;
            boolean dropped = first == '#' || (blank && (first == ' ' || first == '\t' || first == '\n'));
            for (; at < end; at++) {
                char c = text.charAt(at);
                if (!dropped) {
                    if (blank) {
                        lines.addInt(line);
                    }
                    kept.append(c);
                    blank = c == '\n';
                }
                line += c == '\n' ? 1 : 0;
            }
        }
        lines.addInt(line);
    }

    /** Counts brackets and the dots of a key. */
    private void checkDepth(char c, int line) {
        switch (c) {
            case '[', '{' -> brackets++;
            case ']', '}' -> brackets = Math.max(brackets - 1, 0);
            case '.' -> dots++;
            case '=', ',', '\n' -> dots = 0;
            default -> {}
        }
        if (brackets + dots > 2 * maxDepth) {
            throw new ConfigurationException(
                    source.name() + ":" + line + ": nested deeper than the limit of " + maxDepth);
        }
    }

    /** The top table; throws a {@link ConfigurationException} with all mistakes of syntax. */
    TomlTable parse(Problems problems) {
        TomlParseResult toml =
                Toml.parse(kept.toString(), TomlParseOptions.sourceless().withMaxNestingDepth(maxDepth));
        List<String> texts = toml.hasErrors() ? kept.toString().lines().toList() : List.of();
        for (TomlParseError error : toml.errors()) {
            int at = error.position().line();
            String message = LINE_IN_MESSAGE
                    .matcher(String.valueOf(error.getMessage()))
                    .replaceAll(number -> Integer.toString(line(Integer.parseInt(number.group()))))
                    .replaceFirst("(at line \\d+), column \\d+", "$1");
            problems.add(
                    source.name() + ":" + line(at), message + (at <= texts.size() ? advice(texts.get(at - 1)) : ""));
        }
        problems.check();
        return toml;
    }

    /** The file's line for one of the parser's. */
    int line(int parsed) {
        return lines.getInt(Math.clamp(parsed, 1, lines.size()) - 1);
    }

    /** The place after the comment or string that starts here. */
    private static int endOfQuoted(String text, int start) {
        char quote = text.charAt(start);
        boolean multiLine =
                quote != '#' && text.startsWith(String.valueOf(quote).repeat(3), start);
        String closing = quote == '#' ? "\n" : String.valueOf(quote).repeat(multiLine ? 3 : 1);
        int at = start + closing.length();
        while (at < text.length() && (multiLine || text.charAt(at) != '\n')) {
            if (text.startsWith(closing, at)) {
                // A multi-line string may end in quotes of its own.
                while (multiLine && text.startsWith(closing, at + 1)) {
                    at++;
                }
                return at + closing.length();
            }
            at += quote == '"' && text.charAt(at) == '\\' ? 2 : 1;
        }
        return Math.min(at, text.length());
    }

    private static String advice(String line) {
        if (line.contains("\\")) {
            return "; in a path write / for a backslash, or use single quotes";
        }
        if (line.chars().anyMatch(c -> c >= '\u2018' && c <= '\u201E')) {
            return "; use straight quotes";
        }
        if (line.contains("\u00A0")) {
            return "; the line holds a no-break space";
        }
        if (line.contains("True") || line.contains("False") || line.contains("TRUE") || line.contains("FALSE")) {
            return "; write true and false in lower case";
        }
        return line.matches("[^=\"']+=[^\"']*") ? "; text, durations and addresses go in quotes" : "";
    }
}
