package org.taktbus.engine.text;

import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Keeps text from devices and files from steering a terminal. */
public final class Printable {
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    private Printable() {}

    /** One line, with control and formatting characters written as escapes. */
    public static String line(String text) {
        return CONTROL.matcher(text)
                .replaceAll(match -> Matcher.quoteReplacement(
                        "\\u%04X".formatted(match.group().codePointAt(0))));
    }

    /** As {@link #line}, keeping line feeds. */
    public static String lines(String text) {
        return Arrays.stream(text.split("\n", -1)).map(Printable::line).collect(Collectors.joining("\n"));
    }
}
