package org.taktbus.cli.live;

import org.taktbus.engine.LinkProvider;
import picocli.CommandLine.Option;

/** The interface that a command uses. It is never chosen for the user. */
public final class InterfaceOptions {
    @Option(names = "--iface", paramLabel = "IF", required = true, description = "The network interface.")
    String iface = "";

    @Option(names = "--link", paramLabel = "L", description = "packet (the default) or xdp.")
    LinkKind kind = LinkKind.AUTO;

    /** Options that the command line will fill in. */
    public InterfaceOptions() {}

    /** Options that are known already. */
    public InterfaceOptions(String iface, LinkKind kind) {
        this.iface = iface;
        this.kind = kind;
    }

    /** The interface's name. */
    public String iface() {
        return iface;
    }

    /** A link to listen on: unlike XDP, the packet link leaves other users of the interface their frames. */
    public LinkProvider listener() {
        return (kind == LinkKind.XDP ? LinkKind.PACKET : kind).on(iface);
    }

    /** The link. */
    public LinkProvider provider() {
        return kind.on(iface);
    }

    /** The kind of link, as reports name it. */
    public String name() {
        return (kind == LinkKind.AUTO ? LinkKind.PACKET : kind).toString();
    }
}
