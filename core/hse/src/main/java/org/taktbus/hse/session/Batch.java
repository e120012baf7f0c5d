package org.taktbus.hse.session;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import org.taktbus.hse.apdu.Header;

/** The send buffer of 4.9.3: whole APDUs wait in it until it is full or the transmit delay of the first is over. */
final class Batch {
    private final ByteBuffer buffer = ByteBuffer.allocate(Header.MAX_APDU);
    private final Consumer<byte[]> wire;
    private long delay;
    private long due;

    Batch(Consumer<byte[]> wire) {
        this.wire = wire;
    }

    void configure(int size, long delayNanos) {
        flush();
        buffer.limit(size);
        delay = delayNanos;
    }

    void add(byte[] apdu, long now) {
        if (apdu.length > buffer.remaining()) {
            flush();
        }
        if (buffer.position() == 0) {
            due = now + delay;
        }
        if (!buffer.put(apdu).hasRemaining() || delay == 0) {
            flush();
        }
    }

    void tick(long now) {
        if (now >= due) {
            flush();
        }
    }

    void flush() {
        if (buffer.position() > 0) {
            byte[] octets = Arrays.copyOf(buffer.array(), buffer.position());
            buffer.position(0);
            wire.accept(octets);
        }
    }
}
