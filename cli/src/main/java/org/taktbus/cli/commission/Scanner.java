package org.taktbus.cli.commission;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.taktbus.cli.console.Console;
import org.taktbus.cli.live.InterfaceOptions;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.text.Printable;

/** Finds the nodes of one protocol on a segment where no master is running. */
interface Scanner {
    /**
     * A node that was found.
     *
     * @param state the protocol's own name for it
     * @param identity what it says of itself, by the names that JSON uses
     */
    record Found(int id, String state, Map<String, String> identity) {}

    /** Asks every address, without starting, resetting or changing a node. */
    List<Found> scan(InterfaceOptions link, Console console);

    /** This scanner with the value of {@code --group}. */
    default Scanner forGroup(@Nullable String group) {
        if (group != null) {
            throw new ConfigurationException("--group is for --protocol hse");
        }
        return this;
    }

    /** The nodes with the ids that they get in a new {@code network.toml}. */
    default List<Found> numbered(List<Found> nodes) {
        return nodes;
    }

    /** The lines of a new {@code network.toml} between the common keys and the nodes. */
    default List<String> configure() {
        return List.of();
    }

    /** The lines of a node's table in a new {@code network.toml} in a folder, after its id. */
    List<String> configure(Found node, Path folder);

    /** The scanner of each protocol that can ask who is there. */
    static Map<String, Scanner> all() {
        Map<String, Scanner> all = new TreeMap<>();
        all.put("powerlink", new PowerlinkScanner());
        all.put("mechatrolink", new MechatrolinkScanner());
        all.put("rapienet", new RapienetScanner());
        all.put("pnet", new PnetScanner());
        all.put("hse", new HseScanner(""));
        return all;
    }

    /** Text as a TOML string. */
    static String quote(String text) {
        return '"' + Printable.line(text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
    }
}
