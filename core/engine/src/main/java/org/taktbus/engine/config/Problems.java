package org.taktbus.engine.config;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.text.Printable;

/** Collects the mistakes in files, so that all of them are reported at once. */
public final class Problems {
    /** The most mistakes that are listed before reading stops. */
    public static final int MOST = 200;

    private static final int LONGEST = 600;
    private static final Pattern PLACE = Pattern.compile("(.*?):(\\d{1,9}): ");

    private final Set<String> mistakes = new LinkedHashSet<>();
    private final Set<String> warnings = new LinkedHashSet<>();

    /**
     * Notes a mistake.
     *
     * @param where {@code file:line}, or empty
     * @throws ConfigurationException if there are now too many to go on
     */
    public void add(String where, String message) {
        if (mistakes.size() == MOST) {
            mistakes.add("there are more mistakes than these " + MOST);
        }
        if (mistakes.size() > MOST) {
            check();
        }
        mistakes.add(located(where, message));
    }

    /** Notes something doubtful that does not stop the work. */
    public void warn(String where, String message) {
        if (warnings.size() < MOST) {
            warnings.add(located(where, message));
        }
    }

    private static String located(String where, String message) {
        String brief = message.length() <= LONGEST
                ? message
                : message.substring(0, LONGEST / 2) + " ... " + message.substring(message.length() - LONGEST / 2);
        return Printable.line(where.isEmpty() ? brief : where + ": " + brief);
    }

    /** Runs a step and notes the mistakes that it throws. */
    public <T> Optional<T> attempt(String where, Supplier<T> step) {
        try {
            return Optional.of(step.get());
        } catch (ConfigurationException e) {
            e.problems().forEach(problem -> add(where, problem));
            return Optional.empty();
        }
    }

    /** Runs a step without a result, notes the mistakes that it throws, and says whether it went through. */
    public boolean succeeds(String where, Runnable step) {
        return attempt(where, () -> {
                    step.run();
                    return true;
                })
                .isPresent();
    }

    /** The warnings so far. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Throws a {@link ConfigurationException} with every mistake so far, if there is one. */
    public void check() {
        if (!mistakes.isEmpty()) {
            throw new ConfigurationException(inOrder());
        }
    }

    /** File by file and line by line; mistakes that have no line stay together, in the order found. */
    private List<String> inOrder() {
        Map<String, List<String>> byFile = mistakes.stream()
                .collect(Collectors.groupingBy(
                        mistake -> place(mistake, 1).orElse(""), LinkedHashMap::new, Collectors.toList()));
        Comparator<String> byLine = Comparator.comparingInt(
                mistake -> place(mistake, 2).map(Integer::parseInt).orElse(0));
        return byFile.values().stream()
                .flatMap(file -> file.stream().sorted(byLine))
                .toList();
    }

    private static Optional<String> place(String mistake, int group) {
        return Optional.of(PLACE.matcher(mistake)).filter(Matcher::lookingAt).map(place -> place.group(group));
    }
}
