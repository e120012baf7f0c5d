package org.taktbus.hse.net;

import org.agrona.DirectBuffer;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;
import org.taktbus.engine.FrameHandler;
import org.taktbus.engine.wire.Memory;

/** Carries frames from one thread to another without locks or allocation. */
public final class FrameRing {
    private static final int CAPACITY = 1 << 21;

    private final OneToOneRingBuffer ring =
            new OneToOneRingBuffer(Memory.allocate(CAPACITY + RingBufferDescriptor.TRAILER_LENGTH));
    private final MessageHandler relay = this::relay;
    private FrameHandler handler = (_, _, _) -> {};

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
