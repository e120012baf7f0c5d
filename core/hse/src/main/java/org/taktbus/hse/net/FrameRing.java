package org.taktbus.hse.net;

import org.agrona.BitUtil;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;
import org.taktbus.engine.FrameHandler;
import org.taktbus.engine.wire.Memory;

/** Carries frames from one thread to another without locks or allocation. */
public final class FrameRing {
    private static final int MOST = 1 << 21;

    private final OneToOneRingBuffer ring;
    private final MessageHandler relay = this::relay;
    private FrameHandler handler = (_, _, _) -> {};

    /** The largest ring, for a thread that the system may hold up. */
    FrameRing() {
        this(MOST);
    }

    /** A ring of at least so many octets, up to 2 MiB. */
    public FrameRing(int octets) {
        ring = new OneToOneRingBuffer(Memory.allocate(
                BitUtil.findNextPositivePowerOfTwo(Math.min(octets, MOST)) + RingBufferDescriptor.TRAILER_LENGTH));
    }

    /** False if the ring is full. */
    public boolean offer(DirectBuffer buffer, int offset, int length) {
        return ring.write(1, buffer, offset, length);
    }

    /** Hands over up to a number of frames. */
    public int drain(FrameHandler to, int limit) {
        handler = to;
        int count = ring.read(relay, limit);
        // A read stops where the ring wraps.
        return count < limit ? count + ring.read(relay, limit - count) : count;
    }

    @SuppressWarnings("UnusedVariable")
    private void relay(int type, DirectBuffer buffer, int offset, int length) {
        handler.onFrame(buffer, offset, length);
    }
}
