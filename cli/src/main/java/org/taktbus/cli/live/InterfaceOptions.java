package org.taktbus.cli.live;

import org.taktbus.engine.LinkProvider;
import picocli.CommandLine.Option;

/** The interface that a command uses. It is never chosen for the user. */
public final class InterfaceOptions {
    @Option(names = "--iface", paramLabel = "IF", required = true, description = "The network interface.")
    String iface = "";

    @Option(names = "--link", paramLabel = "L", description = "packet (the default) or xdp.")
    LinkKind kind = LinkKind.AUTO;

    /** The link. */
    public LinkProvider provider() {
        return kind.on(iface);
    }

    /** The kind of link, as reports name it. */
    public String name() {
        return (kind == LinkKind.AUTO ? LinkKind.PACKET : kind).toString();
    }
}
