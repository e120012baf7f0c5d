package org.taktbus.linux.host;

import static org.taktbus.linux.abi.Errno.EOPNOTSUPP;
import static org.taktbus.linux.abi.Route.IFF_UP;
import static org.taktbus.linux.abi.Route.IFLA_IFNAME;
import static org.taktbus.linux.abi.Route.IFLA_INFO_DATA;
import static org.taktbus.linux.abi.Route.IFLA_INFO_KIND;
import static org.taktbus.linux.abi.Route.IFLA_LINKINFO;
import static org.taktbus.linux.abi.Route.IFNAMSIZ;
import static org.taktbus.linux.abi.Route.NETLINK_ROUTE;
import static org.taktbus.linux.abi.Route.NLM_F_CREATE;
import static org.taktbus.linux.abi.Route.NLM_F_EXCL;
import static org.taktbus.linux.abi.Route.RTM_NEWLINK;
import static org.taktbus.linux.abi.Route.VETH_INFO_PEER;

import java.nio.charset.StandardCharsets;
import org.agrona.MutableDirectBuffer;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.TaktException;
import org.taktbus.engine.text.Printable;
import org.taktbus.linux.abi.Route.Ifinfomsg;
import org.taktbus.linux.netdev.Netlink;
import org.taktbus.linux.netdev.NetlinkRequest;
import org.taktbus.linux.sys.Failure;

/** Pairs of virtual Ethernet interfaces. */
public final class Veth {
    private Veth() {}

    /**
     * Makes a pair in the calling thread's network namespace and raises both ends. It lasts as long as the namespace.
     *
     * @throws TaktException naming the cause and the remedy
     */
    public static void create(String a, String b) {
        checkName(a);
        checkName(b);

        NetlinkRequest request = new NetlinkRequest(RTM_NEWLINK, NLM_F_CREATE | NLM_F_EXCL);
        putEnd(request, a);
        request.nested(IFLA_LINKINFO, () -> {
            request.attribute(IFLA_INFO_KIND, "veth");
            request.nested(IFLA_INFO_DATA, () -> request.nested(VETH_INFO_PEER, () -> putEnd(request, b)));
        });
        int result = Netlink.ask(NETLINK_ROUTE, request).result();
        if (result < 0) {
            throw Failure.of(result, Printable.line("create the veth pair " + a + " and " + b), remedy(result));
        }
        setUp(a, true);
        setUp(b, true);
    }

    private static void checkName(String name) {
        if (name.isEmpty() || name.getBytes(StandardCharsets.UTF_8).length >= IFNAMSIZ) {
            throw new ConfigurationException("an interface's name has 1 to " + (IFNAMSIZ - 1) + " octets, unlike '"
                    + Printable.line(name) + "'");
        }
    }

    private static void putEnd(NetlinkRequest request, String name) {
        request.struct(Ifinfomsg.SIZEOF);
        request.attribute(IFLA_IFNAME, name);
    }

    private static String remedy(int result) {
        if (Failure.isDenied(result)) {
            return "Run as root, with CAP_NET_ADMIN, or under unshare --user --map-root-user --net";
        }
        return result == -EOPNOTSUPP ? "Load the kernel's module: modprobe veth" : "";
    }

    /** Raises or lowers one end. For the other end, that plugs or pulls the cable. */
    public static void setUp(String name, boolean up) {
        NetlinkRequest request = new NetlinkRequest(RTM_NEWLINK, 0);
        MutableDirectBuffer header = request.struct(Ifinfomsg.SIZEOF);
        header.putInt(Ifinfomsg.IFI_FLAGS, up ? IFF_UP : 0);
        header.putInt(Ifinfomsg.IFI_CHANGE, IFF_UP);
        request.attribute(IFLA_IFNAME, name);
        Failure.check(Netlink.ask(NETLINK_ROUTE, request).result(), (up ? "raise " : "lower ") + Printable.line(name));
    }
}
