package org.taktbus.cli.console;

import com.google.gson.JsonObject;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.TaktException;
import org.taktbus.engine.text.Printable;

/** Turns a failure into a message and an exit status. */
public record Failures(PrintWriter out, PrintWriter err, boolean json, boolean debug) {
    /** The exit status when all went well. */
    public static final int DONE = 0;

    /** The exit status when the network or a budget failed. */
    public static final int FAILED = 1;

    /** The exit status for wrong usage or input. */
    public static final int WRONG_INPUT = 2;

    /** Reports a mistake on the command line. */
    public int wrongUsage(String message) {
        return say(message, WRONG_INPUT);
    }

    /** Reports what a command threw. */
    public int report(Throwable failure) {
        if (debug) {
            StringWriter trace = new StringWriter();
            failure.printStackTrace(new PrintWriter(trace));
            trace.toString()
                    .lines()
                    .forEach(line -> err.println((line.startsWith("\t") ? "\t" : "") + Printable.line(line.strip())));
        }
        return switch (failure) {
            case ConfigurationException _ -> say(String.valueOf(failure.getMessage()), WRONG_INPUT);
            case TaktException _ -> say(String.valueOf(failure.getMessage()), FAILED);
            case OutOfMemoryError _ ->
                say("out of memory: the input needs a larger heap; set TAKT_JAVA_OPTS=-Xmx1g", WRONG_INPUT);
            default -> say("internal error: " + failure + (debug ? "" : "; --debug shows where"), FAILED);
        };
    }

    private int say(String message, int status) {
        err.println("takt: " + Printable.lines(message));
        if (json) {
            JsonObject result = new JsonObject();
            result.addProperty("error", message);
            out.println(Json.write(result));
        }
        return status;
    }
}
