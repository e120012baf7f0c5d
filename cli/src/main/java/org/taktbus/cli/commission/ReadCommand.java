package org.taktbus.cli.commission;

import java.util.concurrent.Callable;
import org.taktbus.cli.console.Console;
import org.taktbus.engine.Network;
import org.taktbus.engine.Value;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code takt read}. */
@Command(name = "read", description = "Reads an object of a node, through a running driver or on its own.")
public final class ReadCommand implements Callable<Integer> {
    @Mixin
    ObjectOptions target = new ObjectOptions();

    @Mixin
    Console console = new Console();

    @Override
    public Integer call() {
        Value value;
        try (Network network = target.open(console)) {
            value = target.read(network);
        }
        return target.print(console, value, "=");
    }
}
