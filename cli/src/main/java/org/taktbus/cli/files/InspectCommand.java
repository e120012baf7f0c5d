package org.taktbus.cli.files;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.taktbus.cli.console.Console;
import org.taktbus.engine.config.Inspection;
import org.taktbus.engine.config.Protocols;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code takt inspect}. */
@Command(name = "inspect", description = "Shows what a description or configuration holds, and what is wrong with it.")
public final class InspectCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "FILE",
            description = "A network.toml, XDD, XDC, mnobd.cdc, xap.xml or openCONFIGURATOR project.")
    Path file = Path.of("");

    @Mixin
    Console console = new Console();

    @Override
    public Integer call() {
        Inspection inspection = Protocols.installed().inspect(file);
        if (console.isJson()) {
            console.print(json(inspection).getAsJsonObject());
        } else {
            console.print(InspectionText.of(inspection));
        }
        return 0;
    }

    private static com.google.gson.JsonElement json(Object value) {
        return switch (value) {
            case Inspection inspection -> {
                JsonObject object = new JsonObject();
                inspection.facts().forEach((name, fact) -> object.add(name, json(fact)));
                yield object;
            }
            case List<?> list -> {
                JsonArray array = new JsonArray();
                list.forEach(item -> array.add(json(item)));
                yield array;
            }
            case Number number -> new com.google.gson.JsonPrimitive(number);
            case Boolean flag -> new com.google.gson.JsonPrimitive(flag);
            default -> new com.google.gson.JsonPrimitive(value.toString());
        };
    }
}
