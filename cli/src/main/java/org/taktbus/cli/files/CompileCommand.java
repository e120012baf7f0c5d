package org.taktbus.cli.files;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import org.taktbus.cli.console.Console;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.config.InputFiles;
import org.taktbus.engine.text.FileErrors;
import org.taktbus.powerlink.files.PowerlinkFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code takt compile}. */
@Command(
        name = "compile",
        description = "Writes a POWERLINK network's concise configuration, as openPOWERLINK reads it.")
public final class CompileCommand implements Callable<Integer> {
    @Parameters(paramLabel = "CONFIG", description = "A network.toml or an openCONFIGURATOR project.")
    Path config = Path.of("");

    @Option(
            names = {"-o", "--output"},
            paramLabel = "F",
            required = true,
            description = "The file to write, usually mnobd.cdc.")
    Path output = Path.of("");

    @Mixin
    Console console = new Console();

    @Override
    public Integer call() {
        if (Files.isRegularFile(output) && List.of("toml", "xml", "xdd", "xdc").contains(InputFiles.ending(output))) {
            throw new ConfigurationException(
                    output + ": looks like a source, so it is not overwritten; write to a .cdc");
        }
        PowerlinkFiles.Compiled compiled = new PowerlinkFiles().compile(config);
        compiled.warnings().forEach(warning -> console.note("warning: " + warning));
        byte[] octets = compiled.configuration().toOctets();
        try {
            replace(octets);
        } catch (IOException e) {
            throw new ConfigurationException(output + ": cannot be written: " + FileErrors.reason(e), e);
        }
        JsonArray nodes = new JsonArray();
        for (int id : compiled.nodes()) {
            JsonObject node = new JsonObject();
            node.addProperty("id", id);
            nodes.add(node);
        }
        JsonObject result = new JsonObject();
        result.addProperty("output", output.toString());
        result.addProperty("size", octets.length);
        result.add("nodes", nodes);
        console.print(result);
        console.print("wrote " + output + ": " + octets.length + " octets, nodes " + compiled.nodes());
        return 0;
    }

    /** A failure leaves the earlier file whole. */
    private void replace(byte[] octets) throws IOException {
        if (Files.exists(output) && !Files.isRegularFile(output)) {
            Files.write(output, octets);
            return;
        }
        Path target = Files.exists(output) ? output.toRealPath() : output;
        Path draft = target.resolveSibling("." + UUID.randomUUID() + ".tmp");
        try {
            Files.write(draft, octets, StandardOpenOption.CREATE_NEW, StandardOpenOption.SYNC);
            Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }
}
