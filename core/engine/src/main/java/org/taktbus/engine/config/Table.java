package org.taktbus.engine.config;

import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Value;
import org.taktbus.engine.text.Durations;
import org.taktbus.engine.text.Suggestions;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/**
 * A table of a TOML file. A getter never throws: it gives nothing for a key that is absent or wrong, and notes the
 * mistake with file and line. {@link #finish} then reports all of them, and every key that nobody asked for.
 */
public final class Table {
    /** The most octets that a TOML file may have. */
    public static final int MAX_SIZE = 2 << 20;

    /** How deep its tables and arrays may nest. */
    public static final int MAX_DEPTH = 32;

    private static final TomlTable NOTHING = Toml.parse("");

    private final Path file;
    private final TomlText text;
    private final Problems problems;
    private final TomlTable toml;
    private final int line;
    private final Set<String> known = new LinkedHashSet<>();
    private final Map<String, List<Table>> children = new LinkedHashMap<>();

    private Table(Path file, TomlText text, Problems problems, TomlTable toml, int line) {
        this.file = file;
        this.text = text;
        this.problems = problems;
        this.toml = toml;
        this.line = line;
    }

    /**
     * Reads a file's top table.
     *
     * @throws ConfigurationException if it cannot be read or is not TOML
     */
    public static Table read(Path file) {
        return InputFiles.withinHeap(file, () -> parse(file, TextFile.read(file, MAX_SIZE)));
    }

    /** As {@link #read}, for a text that is at hand. */
    public static Table parse(Path file, TextFile source) {
        Problems problems = new Problems();
        source.warnings().forEach(warning -> problems.warn("", warning));
        TomlText text = new TomlText(source, MAX_DEPTH);
        return new Table(file, text, problems, text.parse(problems), 1);
    }

    /** Whether it has no key at all. */
    public boolean isEmpty() {
        return toml.isEmpty();
    }

    /** The file that the table is in. */
    public Path file() {
        return file;
    }

    /** The mistakes and warnings of the whole file. */
    public Problems problems() {
        return problems;
    }

    /** {@code file:line} of the table. */
    public String where() {
        return file + ":" + line;
    }

    /** {@code file:line} of a key, or of the table if it lacks the key. */
    public String where(String key) {
        return file + ":" + line(key);
    }

    private int line(String key) {
        TomlPosition position = toml.inputPositionOf(List.of(key));
        return position == null ? line : text.line(position.line());
    }

    /** Notes a mistake at a key's line. */
    public void problem(String key, String message) {
        problems.add(where(key), message);
    }

    /** Runs a step, and notes the mistakes that it throws at a key's line. */
    public <T> Optional<T> attempt(String key, Supplier<T> step) {
        return problems.attempt(where(key), step);
    }

    /** Whether a key is there. */
    public boolean has(String key) {
        return get(key) != null;
    }

    /** Whether a key holds a table. */
    public boolean hasTable(String key) {
        return get(key) instanceof TomlTable;
    }

    /** Notes a mistake for each of these keys that is absent. */
    public Table require(String... keys) {
        for (String key : keys) {
            if (!has(key)) {
                problem(key, "'" + key + "' is missing");
            }
        }
        return this;
    }

    /** Refuses at once a file whose {@code format} is newer than this release's, since its other keys may mean anything. */
    public void checkFormat(int newest) {
        int format = integer("format", 1, Integer.MAX_VALUE).orElse(newest);
        if (format > newest) {
            throw new ConfigurationException(where("format") + ": format " + format
                    + " needs a newer Takt; this release reads up to format " + newest);
        }
    }

    /** Lets keys pass unread. */
    public void accept(String... keys) {
        known.addAll(List.of(keys));
    }

    /** All keys in the file's order, for a table whose keys are the user's own names. None counts as unknown. */
    public List<String> keys() {
        known.addAll(toml.keySet());
        return List.copyOf(toml.keySet());
    }

    /** Text. */
    public Optional<String> text(String key) {
        return convert(key, found -> as(String.class, found, "text in quotes"));
    }

    /** A day, written 2026-01-31 with or without quotes. */
    public Optional<LocalDate> date(String key) {
        return convert(key, found -> {
            try {
                return LocalDate.parse(found.toString().strip());
            } catch (DateTimeParseException e) {
                throw new ConfigurationException("must be a date such as 2026-01-31, not '" + found + "'", e);
            }
        });
    }

    /** A whole number within limits. */
    public Optional<Long> longInteger(String key, long min, long max) {
        return convert(key, found -> whole(found, min, max));
    }

    /** A whole number within limits. */
    public Optional<Integer> integer(String key, int min, int max) {
        return longInteger(key, min, max).map(Long::intValue);
    }

    /** A finite number, with or without a decimal point. */
    public Optional<Double> real(String key) {
        return convert(key, Table::finite);
    }

    /** An array of finite numbers; one number counts as an array of one. */
    public List<Double> reals(String key) {
        return convertEach(key, (found, _) -> finite(found));
    }

    private static double finite(Object found) {
        double number = as(Number.class, found, "a number").doubleValue();
        if (!Double.isFinite(number)) {
            throw new ConfigurationException("must be a finite number");
        }
        return number;
    }

    /** True or false. */
    public Optional<Boolean> flag(String key) {
        return convert(
                key,
                found -> found instanceof String word
                        ? Value.parse(DataType.BOOLEAN, word).asLong() != 0
                        : as(Boolean.class, found, "true or false"));
    }

    /** A duration with its unit. */
    public Optional<Duration> duration(String key) {
        return convert(
                key, found -> Durations.parse(as(String.class, found, "a duration with a unit, such as \"1ms\"")));
    }

    /** Gives a duration, if there is one, to a setting that may refuse it. */
    public void applyDuration(String key, Function<Duration, Object> setting) {
        duration(key).ifPresent(time -> attempt(key, () -> setting.apply(time)));
    }

    /** A file that exists, found as {@link InputFiles#resolve} does. */
    public Optional<Path> path(String key) {
        return convert(key, found -> InputFiles.resolve(file, as(String.class, found, "a path in quotes")));
    }

    /** A constant, written as {@link #word} gives it, in any letter case. */
    public <E extends Enum<E>> Optional<E> choice(String key, Class<E> type) {
        return convert(key, found -> constant(found, type));
    }

    /** An array of constants; one counts as an array of one. */
    public <E extends Enum<E>> List<E> choices(String key, Class<E> type) {
        return convertEach(key, (found, _) -> constant(found, type));
    }

    private static <E extends Enum<E>> E constant(Object found, Class<E> type) {
        List<E> constants = List.of(type.getEnumConstants());
        List<String> words = constants.stream().map(Table::word).toList();
        String expected = "one of " + String.join(", ", words);
        String word = as(String.class, found, expected).strip();
        int at = words.indexOf(word.toLowerCase(Locale.ROOT).replace('_', '-'));
        if (at < 0) {
            throw new ConfigurationException("must be " + expected + ", not '" + word + "'");
        }
        return constants.get(at);
    }

    /** How a constant is written in a file: {@code STOP_ALL} is {@code stop-all}. */
    public static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** A value of a type: a TOML number or Boolean, or text as {@link Value#parse} reads it. */
    public Optional<Value> value(String key, DataType type) {
        return convert(key, found -> {
            boolean number = type.kind() != DataType.Kind.TEXT && type.kind() != DataType.Kind.OCTETS;
            return Value.parse(
                    type,
                    number && (found instanceof Number || found instanceof Boolean)
                            ? found.toString()
                            : as(String.class, found, number ? "a value of " + type : type + " in quotes"));
        });
    }

    /** An array of texts; one text counts as an array of one. */
    public List<String> texts(String key) {
        return convertEach(key, (found, _) -> as(String.class, found, "text in quotes"));
    }

    /** An array of whole numbers within limits; one number counts as an array of one. */
    public List<Integer> integers(String key, int min, int max) {
        return convertEach(key, (found, _) -> (int) whole(found, min, max));
    }

    /** A table; an empty one if the key is absent. */
    public Table table(String key) {
        return children
                .computeIfAbsent(key, _ -> {
                    TomlTable inner = convert(
                                    key, found -> as(TomlTable.class, found, "a table, such as { name = value }"))
                            .orElse(NOTHING);
                    return List.of(new Table(file, text, problems, inner, line(key)));
                })
                .stream()
                .findFirst()
                .orElseGet(() -> new Table(file, text, problems, NOTHING, line(key)));
    }

    /** An array of tables, written {@code [[key]]}; one table counts as an array of one. */
    public List<Table> tables(String key) {
        return children.computeIfAbsent(
                key,
                _ -> convertEach(
                        key,
                        (found, at) -> new Table(
                                file,
                                text,
                                problems,
                                as(TomlTable.class, found, "a table, written [[" + key + "]]"),
                                at)));
    }

    /**
     * Ends the reading of this table and those within it. It may be called again.
     *
     * @throws ConfigurationException with every mistake in the file
     */
    public void finish() {
        flagUnknownKeys();
        problems.check();
    }

    private void flagUnknownKeys() {
        for (String key : toml.keySet()) {
            if (!known.contains(key)) {
                problem(key, "unknown key '" + key + "'" + Suggestions.hint(key, known));
            }
        }
        children.values().forEach(tables -> tables.forEach(Table::flagUnknownKeys));
    }

    private @Nullable Object get(String key) {
        known.add(key);
        return toml.get(List.of(key));
    }

    private <T> Optional<T> convert(String key, Function<Object, T> conversion) {
        Object found = get(key);
        return found == null ? Optional.empty() : converted(key, line(key), () -> conversion.apply(found));
    }

    private <T> List<T> convertEach(String key, java.util.function.BiFunction<Object, Integer, T> conversion) {
        if (!(get(key) instanceof TomlArray array)) {
            return convert(key, found -> conversion.apply(found, line(key))).stream()
                    .toList();
        }
        List<T> all = new ArrayList<>();
        for (int i = 0; i < array.size(); i++) {
            Object found = array.get(i);
            TomlPosition position = array.inputPositionOf(i);
            int at = position == null ? line(key) : text.line(position.line());
            converted(key, at, () -> conversion.apply(found, at)).ifPresent(all::add);
        }
        return List.copyOf(all);
    }

    private <T> Optional<T> converted(String key, int at, Supplier<T> conversion) {
        return problems.attempt(file + ":" + at + ": " + key, conversion);
    }

    private static long whole(Object found, long min, long max) {
        long number = as(Long.class, found, "a whole number");
        if (number < min || number > max) {
            throw new ConfigurationException("must be from " + min + " to " + max + ", not " + number);
        }
        return number;
    }

    private static <T> T as(Class<T> type, Object found, String expected) {
        if (!type.isInstance(found)) {
            String actual = switch (found) {
                case String written -> "the text \"" + written + "\"";
                case TomlTable _ -> "a table";
                case TomlArray _ -> "an array";
                default -> found.toString();
            };
            throw new ConfigurationException("must be " + expected + ", not " + actual);
        }
        return type.cast(found);
    }
}
