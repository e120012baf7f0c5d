package org.taktbus.engine.wire;

import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.FrameHandler;

/** Frames from one played node to another on the same link, which never hands back its own. For one thread. */
public final class LocalFrames {
    private static final int SLOTS = 128;

    private final UnsafeBuffer slots;
    private final int slotSize;
    private final int[] lengths = new int[SLOTS];
    private int oldest;
    private int count;

    /** For frames up to a length. */
    public LocalFrames(int longest) {
        slotSize = longest;
        slots = Memory.allocate(SLOTS * longest);
    }

    /** Whether no frame is waiting. */
    public boolean isEmpty() {
        return count == 0;
    }

    /** Keeps a copy of a frame; false if there is no room, and it is lost as on a wire. */
    public boolean add(DirectBuffer buffer, int offset, int length) {
        if (count == SLOTS) {
            return false;
        }
        int slot = (oldest + count++) % SLOTS;
        slots.putBytes(slot * slotSize, buffer, offset, length);
        lengths[slot] = length;
        return true;
    }

    /** Hands on a bounded number of frames, those that the handler adds among them. */
    public void deliver(FrameHandler handler) {
        for (int i = 0; i < SLOTS && count > 0; i++) {
            handler.onFrame(slots, oldest * slotSize, lengths[oldest]);
            oldest = (oldest + 1) % SLOTS;
            count--;
        }
    }
}
