package org.taktbus.linux;

import java.util.Objects;
import org.taktbus.engine.LinkProvider;
import org.taktbus.linux.packet.PacketSocket;
import org.taktbus.linux.xdp.XdpOpener;
import org.taktbus.linux.xdp.XdpSettings;

/**
 * The links that Linux offers. Any thread may call these methods, which only name a link: it is opened with the network,
 * in the network namespace of the opening thread, and a failure then names its remedy.
 *
 * <p>An interface must be administratively up. It needs no carrier: a link works once that comes, and survives its loss.
 */
public final class Links {
    private Links() {}

    /** AF_PACKET rings on an interface, such as {@code eth1}. Works with every NIC, and needs {@code CAP_NET_RAW}. */
    public static LinkProvider afPacket(String iface) {
        Objects.requireNonNull(iface);
        return filter -> PacketSocket.open(iface, filter);
    }

    /**
     * AF_XDP rings on an interface, in the best mode that its driver offers. The kernel's own network stack no longer
     * sees the protocol's EtherTypes there. Needs Linux 5.9, and root or the capabilities that the manual lists.
     */
    public static LinkProvider afXdp(String iface) {
        return afXdp(iface, LinkOptions.defaults());
    }

    /** As {@link #afXdp(String)}, with options. */
    public static LinkProvider afXdp(String iface, LinkOptions options) {
        Objects.requireNonNull(iface);
        XdpSettings settings = options.xdp();
        return filter -> XdpOpener.open(iface, settings, filter);
    }
}
