package org.taktbus.engine.capture;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.taktbus.engine.ConfigurationException;

/** The octets of a capture file, in its byte order. Reading past the end throws an {@link EOFException}. */
final class Records implements Closeable {
    private final InputStream in;
    private final String name;
    private final ByteBuffer fields = ByteBuffer.allocate(32);
    private long position;

    Records(InputStream in, String name) {
        this.in = in;
        this.name = name;
    }

    String name() {
        return name;
    }

    long position() {
        return position;
    }

    void order(ByteOrder order) {
        fields.order(order);
    }

    boolean atEnd() throws IOException {
        in.mark(1);
        boolean end = in.read() < 0;
        in.reset();
        return end;
    }

    /** The next few octets, valid until the next call. */
    ByteBuffer read(int length) throws IOException {
        fill(fields.array(), length);
        return fields.clear().limit(length);
    }

    void readPacket(Packet packet, long captured, long original) throws IOException {
        if (captured > Packet.MAX_LENGTH) {
            throw damaged("a frame of " + captured + " octets is past the limit of " + Packet.MAX_LENGTH);
        }
        packet.length = (int) captured;
        packet.whole = captured >= original;
        fill(packet.octets, packet.length);
    }

    private void fill(byte[] target, int length) throws IOException {
        if (in.readNBytes(target, 0, length) < length) {
            throw new EOFException();
        }
        position += length;
    }

    /** Reads rather than seeks, since a seek passes the end of a file without a word. */
    void skipTo(long target) throws IOException {
        while (position < target) {
            read((int) Math.min(target - position, fields.capacity()));
        }
    }

    ConfigurationException damaged(String what) {
        return new ConfigurationException(name + ": damaged near octet " + position + ": " + what);
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
