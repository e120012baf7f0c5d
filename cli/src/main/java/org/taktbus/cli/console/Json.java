package org.taktbus.cli.console;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** JSON that is safe on a terminal and in any locale: all but printable ASCII is escaped. */
final class Json {
    private static final Pattern NOT_ASCII = Pattern.compile("[^\\n -~]");

    private Json() {}

    static String write(JsonObject object) {
        String text = new GsonBuilder()
                .setPrettyPrinting()
                .serializeNulls()
                .disableHtmlEscaping()
                .create()
                .toJson(object);
        return NOT_ASCII
                .matcher(text)
                .replaceAll(match ->
                        match.group().chars().mapToObj("\\\\u%04x"::formatted).collect(Collectors.joining()));
    }
}
