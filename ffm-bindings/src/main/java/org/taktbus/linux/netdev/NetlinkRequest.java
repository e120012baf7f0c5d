package org.taktbus.linux.netdev;

import static org.taktbus.linux.abi.Route.NLM_F_ACK;
import static org.taktbus.linux.abi.Route.NLM_F_REQUEST;

import java.nio.charset.StandardCharsets;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.linux.abi.Route.Nlattr;
import org.taktbus.linux.abi.Route.Nlmsghdr;
import org.taktbus.linux.sys.NativeAccess;

/** A netlink message being written: a header of its family, then attributes. See netlink(7). */
public final class NetlinkRequest {
    private static final int CAPACITY = 512;

    private final UnsafeBuffer buffer;
    private int end = Nlmsghdr.SIZEOF;

    public NetlinkRequest(int type, int flags) {
        NativeAccess.check();
        buffer = new UnsafeBuffer(new byte[CAPACITY]);
        buffer.putShort(Nlmsghdr.NLMSG_TYPE, (short) type);
        buffer.putShort(Nlmsghdr.NLMSG_FLAGS, (short) (NLM_F_REQUEST | NLM_F_ACK | flags));
    }

    /** Appends a zeroed struct, for the caller to fill in. */
    public MutableDirectBuffer struct(int size) {
        UnsafeBuffer view = new UnsafeBuffer(buffer, end, size);
        end += Netlink.align(size);
        return view;
    }

    public void attribute(int type, int value) {
        nested(type, () -> struct(Integer.BYTES).putInt(0, value));
    }

    public void attribute(int type, String value) {
        byte[] text = value.getBytes(StandardCharsets.UTF_8);
        nested(type, () -> struct(text.length + 1).putBytes(0, text));
    }

    /** Appends an attribute that holds whatever the action appends. */
    public void nested(int type, Runnable content) {
        int start = end;
        end += Nlattr.SIZEOF;
        content.run();
        buffer.putShort(start + Nlattr.NLA_LEN, (short) (end - start));
        buffer.putShort(start + Nlattr.NLA_TYPE, (short) type);
    }

    DirectBuffer finish() {
        buffer.putInt(Nlmsghdr.NLMSG_LEN, end);
        return new UnsafeBuffer(buffer, 0, end);
    }
}
