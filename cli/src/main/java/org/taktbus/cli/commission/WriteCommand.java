package org.taktbus.cli.commission;

import java.util.concurrent.Callable;
import org.taktbus.cli.console.Console;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Network;
import org.taktbus.engine.Value;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code takt write}. */
@Command(name = "write", description = "Writes an object of a node, through a running driver or on its own.")
public final class WriteCommand implements Callable<Integer> {
    @Mixin
    ObjectOptions target = new ObjectOptions();

    @Parameters(index = "2", paramLabel = "VALUE", description = "A number, true or false, text, or octets in hex.")
    String text = "";

    @Mixin
    Console console = new Console();

    @Override
    public Integer call() {
        Value value;
        try (Network network = target.open(console)) {
            DataType type = target.typeIn(network)
                    .orElseThrow(() -> new ConfigurationException("the type of " + target.object
                            + " is not known: give it with --type, as in --type unsigned32"));
            value = Value.parse(type, text);
            network.write(target.node, target.object, value).await(target.timeout);
        }
        return target.print(console, value, "is now");
    }
}
