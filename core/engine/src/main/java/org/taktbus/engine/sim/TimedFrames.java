package org.taktbus.engine.sim;

import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.Link;
import org.taktbus.engine.spi.Station;
import org.taktbus.engine.wire.Memory;

/** A bounded queue of frames in the order of their times. Frames are shared, and counted by their holders. */
final class TimedFrames {
    static final class Frame {
        final UnsafeBuffer octets = Memory.allocate(Link.MAX_FRAME);
        int length;
        int holders;
    }

    private static final int CAPACITY = 1024;
    private static final int MASK = CAPACITY - 1;

    private final long[] times = new long[CAPACITY];
    private final Frame[] frames = new Frame[CAPACITY];
    private int head;
    private int size;

    boolean add(long time, Frame frame) {
        if (isFull()) {
            return false;
        }
        int at = head + size++;
        for (; at > head && times[(at - 1) & MASK] > time; at--) {
            times[at & MASK] = times[(at - 1) & MASK];
            frames[at & MASK] = frames[(at - 1) & MASK];
        }
        times[at & MASK] = time;
        frames[at & MASK] = frame;
        frame.holders++;
        return true;
    }

    boolean isFull() {
        return size == CAPACITY;
    }

    long firstTime() {
        return size == 0 ? Station.NEVER : times[head];
    }

    /** Takes the first frame; the caller now holds it. */
    Frame take() {
        Frame frame = frames[head];
        head = (head + 1) & MASK;
        size--;
        return frame;
    }
}
