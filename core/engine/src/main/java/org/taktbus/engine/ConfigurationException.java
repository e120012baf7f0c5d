package org.taktbus.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file, name or setting is wrong. Nothing has been sent because of it. */
public final class ConfigurationException extends TaktException {
    private static final long serialVersionUID = 1L;

    private final String[] problems;

    /** Reports one mistake. */
    public ConfigurationException(String problem) {
        this(problem, null);
    }

    /** Reports one mistake and its cause. */
    public ConfigurationException(String problem, @Nullable Throwable cause) {
        super(problem, cause);
        this.problems = new String[] {problem};
    }

    /** Reports several mistakes at once. */
    public ConfigurationException(List<String> problems) {
        super(String.join("\n", problems));
        this.problems = problems.toArray(String[]::new);
    }

    /** Each mistake; one found in a file starts with {@code file:line:}. */
    public List<String> problems() {
        return List.of(problems);
    }
}
