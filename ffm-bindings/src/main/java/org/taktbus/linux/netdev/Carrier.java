package org.taktbus.linux.netdev;

import static org.taktbus.linux.abi.Route.IFF_LOWER_UP;
import static org.taktbus.linux.abi.Route.NETLINK_ROUTE;
import static org.taktbus.linux.abi.Route.NLM_F_REQUEST;
import static org.taktbus.linux.abi.Route.RTM_GETLINK;
import static org.taktbus.linux.abi.Route.RTM_NEWLINK;
import static org.taktbus.linux.abi.Socket.MSG_DONTWAIT;

import java.util.function.BooleanSupplier;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.wire.Memory;
import org.taktbus.linux.abi.Route.Ifinfomsg;
import org.taktbus.linux.abi.Route.Nlmsghdr;
import org.taktbus.linux.abi.Syscall;
import org.taktbus.linux.sys.Descriptor;

/** Asks whether an interface has a carrier. It is asked all through a run, so it makes no garbage. One thread at a time. */
public final class Carrier implements BooleanSupplier, AutoCloseable {
    private static final int MESSAGE = Nlmsghdr.SIZEOF + Ifinfomsg.SIZEOF;

    private final Descriptor socket = Netlink.open(NETLINK_ROUTE);
    private final UnsafeBuffer request = Memory.allocate(MESSAGE);
    private final UnsafeBuffer reply = Memory.allocate(MESSAGE);

    /** Watches an interface of the calling thread's namespace. */
    public Carrier(Interface device) {
        request.putInt(Nlmsghdr.NLMSG_LEN, MESSAGE);
        request.putShort(Nlmsghdr.NLMSG_TYPE, (short) RTM_GETLINK);
        request.putShort(Nlmsghdr.NLMSG_FLAGS, (short) NLM_F_REQUEST);
        request.putInt(Nlmsghdr.SIZEOF + Ifinfomsg.IFI_INDEX, device.index());
    }

    /** False also once the interface is gone. */
    @Override
    public boolean getAsBoolean() {
        // The kernel answers before the first call returns, and the second drops the attributes that do not fit.
        return socket.call(Syscall.SENDTO, request.addressOffset(), MESSAGE, 0, 0) == MESSAGE
                && socket.call(Syscall.RECVFROM, reply.addressOffset(), MESSAGE, MSG_DONTWAIT, 0) == MESSAGE
                && reply.getShort(Nlmsghdr.NLMSG_TYPE) == RTM_NEWLINK
                && (reply.getInt(Nlmsghdr.SIZEOF + Ifinfomsg.IFI_FLAGS) & IFF_LOWER_UP) != 0;
    }

    @Override
    public void close() {
        socket.close();
    }
}
