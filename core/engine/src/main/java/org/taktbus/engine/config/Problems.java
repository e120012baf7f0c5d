package org.taktbus.engine.config;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.text.Printable;

/** Collects the mistakes in files, so that all of them are reported at once. */
public final class Problems {
    /** The most mistakes that are listed before reading stops. */
    public static final int MOST = 200;

    private static final int LONGEST = 600;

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
            throw new ConfigurationException(List.copyOf(mistakes));
        }
    }
}
