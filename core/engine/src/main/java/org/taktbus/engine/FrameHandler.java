package org.taktbus.engine;

import org.agrona.DirectBuffer;

/** Takes received frames from a {@link Link}. */
@FunctionalInterface
public interface FrameHandler {
    /** Reads one frame in place. The octets are valid until this returns. */
    void onFrame(DirectBuffer buffer, int offset, int length);
}
