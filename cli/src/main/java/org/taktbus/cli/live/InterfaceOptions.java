package org.taktbus.cli.live;

import org.taktbus.engine.LinkProvider;
import org.taktbus.linux.LinkOptions;
import org.taktbus.linux.Offload;
import picocli.CommandLine.Option;

/** The interface that a command uses. It is never chosen for the user. */
public final class InterfaceOptions {
    @Option(
            names = "--iface",
            paramLabel = "IF",
            required = true,
            description = "The network interface; for vfio its PCI address.")
    String iface = "";

    @Option(names = "--link", paramLabel = "L", description = "packet (the default), xdp or vfio.")
    LinkKind kind = LinkKind.AUTO;

    @Option(
            names = "--launch-time",
            paramLabel = "NEED",
            description = "Has the NIC or the kernel start each cycle: off (the default), preferred or required.")
    Offload launchTime = Offload.OFF;

    @Option(
            names = "--timestamps",
            paramLabel = "NEED",
            description = "Takes the timing figures from the NIC: off (the default), preferred or required.")
    Offload timestamps = Offload.OFF;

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
        return kind.on(iface, LinkOptions.defaults().withLaunchTime(launchTime).withTimestamps(timestamps));
    }

    /** The kind of link, as reports name it. */
    public String name() {
        return (kind == LinkKind.AUTO ? LinkKind.PACKET : kind).toString();
    }
}
