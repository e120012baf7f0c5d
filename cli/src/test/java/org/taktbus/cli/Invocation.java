package org.taktbus.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import org.taktbus.testing.Child;
import org.taktbus.testing.Namespace;

/** One run of the command, in this process or in one of its own. */
public record Invocation(int status, String out, String err) {
    /** Runs a command that needs no namespace, in this process. */
    public static Invocation of(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Takt.execute(new PrintWriter(out), new PrintWriter(err), words(arguments));
        return new Invocation(status, out.toString(), err.toString());
    }

    /** Runs a command in this process, with its links opened in a namespace. */
    public static Invocation in(Namespace space, Object... arguments) {
        return space.call(() -> of(arguments));
    }

    /** Runs a command in a new JVM. */
    public static Invocation forked(Object... arguments) {
        return from(Child.run(command(arguments)));
    }

    public static Invocation from(Child.Result result) {
        return new Invocation(result.status(), result.out(), result.err());
    }

    /** The command line for a new JVM. */
    public static List<String> command(Object... arguments) {
        return Child.java(Takt.class, words(arguments));
    }

    private static String[] words(Object... arguments) {
        return Arrays.stream(arguments).map(Object::toString).toArray(String[]::new);
    }

    /** The output of a command that must have succeeded. */
    public String text() {
        assertThat(status).as("exit status; it said:%n%s%s", err, out).isZero();
        return out;
    }

    /** Likewise, as JSON. */
    public JsonObject json() {
        return JsonParser.parseString(text()).getAsJsonObject();
    }

    /** One key of each object in an array. */
    public static List<String> each(JsonObject json, String array, String key) {
        return json.getAsJsonArray(array).asList().stream()
                .map(item -> item.getAsJsonObject().get(key).getAsString())
                .toList();
    }
}
