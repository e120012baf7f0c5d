package org.taktbus.hse.net;

import static java.nio.ByteOrder.BIG_ENDIAN;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.taktbus.engine.wire.Ethernet;

/**
 * UDP (RFC 768) and TCP (RFC 9293) in IPv4 (RFC 791) in Ethernet: how HSE's traffic looks on the simulator, inside the
 * socket link and in recordings. The Ethernet addresses are made from the IP addresses. Nothing here allocates.
 */
public final class IpFrame {
    public static final int ETHER_TYPE = 0x0800;
    public static final int UDP = 17;
    public static final int TCP = 6;

    private static final int IP = Ethernet.HEADER;
    private static final int IP_HEADER = 20;
    private static final int UDP_HEADER = 8;
    private static final int TCP_HEADER = 20;

    /** Where the payload starts in a frame that {@link #putUdp} completes. */
    public static final int UDP_PAYLOAD = IP + IP_HEADER + UDP_HEADER;

    static final int TCP_PAYLOAD = IP + IP_HEADER + TCP_HEADER;

    private static final long LOCAL_MAC = 0x0200_0000_0000L;
    private static final long GROUP_MAC = 0x0100_5E00_0000L;
    private static final int PUSH_AND_ACK = 0x5018;

    private IpFrame() {}

    /** Puts headers before a payload that is in place, and gives the frame's length. The UDP checksum is left out. */
    public static int putUdp(
            MutableDirectBuffer buffer, int frame, int source, int sourcePort, Endpoint to, int payload) {
        int udp = putIp(buffer, frame, UDP, source, to.address(), UDP_HEADER + payload);
        buffer.putInt(udp, sourcePort << 16 | to.port(), BIG_ENDIAN);
        buffer.putInt(udp + 4, (UDP_HEADER + payload) << 16, BIG_ENDIAN);
        return UDP_PAYLOAD + payload;
    }

    /** As {@link #putUdp}, for a piece of a stream that follows so many octets in each direction. */
    static int putTcp(
            MutableDirectBuffer buffer, int frame, Endpoint from, Endpoint to, int sent, int received, int payload) {
        int length = TCP_HEADER + payload;
        int tcp = putIp(buffer, frame, TCP, from.address(), to.address(), length);
        buffer.putInt(tcp, from.port() << 16 | to.port(), BIG_ENDIAN);
        buffer.putInt(tcp + 4, sent + 1, BIG_ENDIAN);
        buffer.putInt(tcp + 8, received + 1, BIG_ENDIAN);
        buffer.putInt(tcp + 12, PUSH_AND_ACK << 16 | 0xFFFF, BIG_ENDIAN);
        buffer.putInt(tcp + 16, 0);
        // The two addresses of the pseudo-header lie just before the segment.
        buffer.putShort(tcp + 16, checksum(buffer, tcp - 8, length + 8, TCP + length), BIG_ENDIAN);
        return TCP_PAYLOAD + payload;
    }

    private static int putIp(
            MutableDirectBuffer buffer, int frame, int protocol, int source, int destination, int payload) {
        boolean group = Endpoint.isGroup(destination);
        Ethernet.putHeader(
                buffer,
                frame,
                group ? GROUP_MAC | (destination & 0x7F_FFFF) : LOCAL_MAC | Integer.toUnsignedLong(destination),
                LOCAL_MAC | Integer.toUnsignedLong(source),
                ETHER_TYPE);
        int ip = frame + IP;
        buffer.putInt(ip, 0x4500_0000 | (IP_HEADER + payload), BIG_ENDIAN);
        buffer.putInt(ip + 4, 0x4000, BIG_ENDIAN);
        buffer.putInt(ip + 8, (group ? 1 : 64) << 24 | protocol << 16, BIG_ENDIAN);
        buffer.putInt(ip + 12, source, BIG_ENDIAN);
        buffer.putInt(ip + 16, destination, BIG_ENDIAN);
        buffer.putShort(ip + 10, checksum(buffer, ip, IP_HEADER, 0), BIG_ENDIAN);
        return ip + IP_HEADER;
    }

    private static short checksum(DirectBuffer buffer, int from, int length, int start) {
        int sum = start + (length % 2 == 0 ? 0 : (buffer.getByte(from + length - 1) & 0xFF) << 8);
        for (int i = 0; i + 1 < length; i += 2) {
            sum += word(buffer, from + i);
        }
        sum = (sum & 0xFFFF) + (sum >>> 16);
        return (short) ~(sum + (sum >>> 16));
    }

    private static int word(DirectBuffer buffer, int at) {
        return buffer.getShort(at, BIG_ENDIAN) & 0xFFFF;
    }

    /** {@link #UDP} or {@link #TCP} if the frame holds a whole packet of it, otherwise 0. Ask this first. */
    public static int protocol(DirectBuffer buffer, int frame, int length) {
        if (length < UDP_PAYLOAD
                || Ethernet.etherType(buffer, frame) != ETHER_TYPE
                || (buffer.getByte(frame + IP) & 0xF0) != 0x40
                || (word(buffer, frame + IP + 6) & 0x3FFF) != 0) {
            return 0;
        }
        int protocol = buffer.getByte(frame + IP + 9);
        int segment = segment(buffer, frame);
        int end = end(buffer, frame);
        boolean whole = (protocol == UDP || protocol == TCP)
                && end <= frame + length
                && segment >= frame + IP + IP_HEADER
                && segment + (protocol == UDP ? UDP_HEADER : TCP_HEADER) <= end
                && payload(buffer, frame) <= end;
        return whole ? protocol : 0;
    }

    private static int segment(DirectBuffer buffer, int frame) {
        return frame + IP + 4 * (buffer.getByte(frame + IP) & 0xF);
    }

    public static int source(DirectBuffer buffer, int frame) {
        return buffer.getInt(frame + IP + 12, BIG_ENDIAN);
    }

    public static int destination(DirectBuffer buffer, int frame) {
        return buffer.getInt(frame + IP + 16, BIG_ENDIAN);
    }

    public static int sourcePort(DirectBuffer buffer, int frame) {
        return word(buffer, segment(buffer, frame));
    }

    public static int destinationPort(DirectBuffer buffer, int frame) {
        return word(buffer, segment(buffer, frame) + 2);
    }

    /** A TCP segment's sequence number. */
    public static int sequence(DirectBuffer buffer, int frame) {
        return buffer.getInt(segment(buffer, frame) + 4, BIG_ENDIAN);
    }

    /** Where the payload starts. */
    public static int payload(DirectBuffer buffer, int frame) {
        int segment = segment(buffer, frame);
        return segment
                + (buffer.getByte(frame + IP + 9) == UDP ? UDP_HEADER : (buffer.getByte(segment + 12) & 0xF0) >>> 2);
    }

    /** Where the payload ends. */
    public static int end(DirectBuffer buffer, int frame) {
        return frame + IP + word(buffer, frame + IP + 2);
    }

    /** A copy of the payload, for use outside the cycle. */
    public static byte[] copyPayload(DirectBuffer buffer, int frame) {
        byte[] octets = new byte[end(buffer, frame) - payload(buffer, frame)];
        buffer.getBytes(payload(buffer, frame), octets);
        return octets;
    }
}
