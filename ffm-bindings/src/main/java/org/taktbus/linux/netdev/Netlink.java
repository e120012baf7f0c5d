package org.taktbus.linux.netdev;

import static org.taktbus.linux.abi.Route.NLA_TYPE_MASK;
import static org.taktbus.linux.abi.Route.NLMSG_DONE;
import static org.taktbus.linux.abi.Route.NLMSG_ERROR;
import static org.taktbus.linux.abi.Socket.AF_NETLINK;
import static org.taktbus.linux.abi.Socket.SOCK_RAW;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.agrona.BitUtil;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.linux.abi.Route.Nlattr;
import org.taktbus.linux.abi.Route.Nlmsghdr;
import org.taktbus.linux.abi.Syscall;
import org.taktbus.linux.sys.Descriptor;
import org.taktbus.linux.sys.Failure;
import org.taktbus.linux.sys.Scratch;

/** Requests to the kernel, and the reading of its answers. */
public final class Netlink {
    /** The answer to a request: zero or a negated error number, and the payload of each message. */
    public record Reply(int result, List<DirectBuffer> messages) {}

    /** The most that the kernel puts in one datagram of a dump. */
    private static final int DATAGRAM = 32_768;

    private Netlink() {}

    static Descriptor open(int protocol) {
        return new Descriptor(
                Failure.check(Descriptor.socket(AF_NETLINK, SOCK_RAW, protocol), "open a netlink socket"));
    }

    /** Sends a request to the kernel and reads the whole answer. */
    public static Reply ask(int protocol, NetlinkRequest request) {
        try (Descriptor socket = open(protocol);
                Scratch scratch = new Scratch()) {
            UnsafeBuffer datagram = scratch.struct(DATAGRAM);
            DirectBuffer message = request.finish();
            datagram.putBytes(0, message, 0, message.capacity());
            long result = socket.call(Syscall.SENDTO, datagram.addressOffset(), message.capacity(), 0, 0);
            List<DirectBuffer> messages = new ArrayList<>();
            while (result >= 0) {
                result = socket.call(Syscall.RECVFROM, datagram.addressOffset(), DATAGRAM, 0, 0);
                int at = 0;
                while (at < result) {
                    int type = datagram.getShort(at + Nlmsghdr.NLMSG_TYPE);
                    if (type == NLMSG_ERROR || type == NLMSG_DONE) {
                        return new Reply(datagram.getInt(at + Nlmsghdr.SIZEOF), messages);
                    }
                    int length = datagram.getInt(at + Nlmsghdr.NLMSG_LEN);
                    byte[] payload = new byte[length - Nlmsghdr.SIZEOF];
                    datagram.getBytes(at + Nlmsghdr.SIZEOF, payload);
                    messages.add(new UnsafeBuffer(payload));
                    at += align(length);
                }
            }
            return new Reply((int) result, List.of());
        }
    }

    /** The value of the first attribute of a type, among those that follow a header of some size. */
    public static Optional<DirectBuffer> attribute(DirectBuffer payload, int headerSize, int type) {
        int at = align(headerSize);
        while (at + Nlattr.SIZEOF <= payload.capacity()) {
            int length = Math.max(Nlattr.SIZEOF, payload.getShort(at + Nlattr.NLA_LEN) & 0xFFFF);
            if ((payload.getShort(at + Nlattr.NLA_TYPE) & 0xFFFF & NLA_TYPE_MASK) == type) {
                return Optional.of(new UnsafeBuffer(payload, at + Nlattr.SIZEOF, length - Nlattr.SIZEOF));
            }
            at += align(length);
        }
        return Optional.empty();
    }

    /** The C string at the start of a buffer. */
    public static String text(DirectBuffer value) {
        int length = 0;
        while (length < value.capacity() && value.getByte(length) != 0) {
            length++;
        }
        return value.getStringWithoutLengthUtf8(0, length);
    }

    static int align(int size) {
        return BitUtil.align(size, Integer.BYTES);
    }
}
