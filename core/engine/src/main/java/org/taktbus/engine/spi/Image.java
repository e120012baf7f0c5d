package org.taktbus.engine.spi;

import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.ProcessImage;
import org.taktbus.engine.wire.Memory;

/** The memory of a process image, live or copied. An input is fresh until a time, so one that is forgotten goes stale. */
public final class Image {
    /** Implemented by the engine's cycles and snapshots. */
    public interface Holder {
        /** The memory behind it. */
        Image image();
    }

    private final ImageLayout layout;
    private final UnsafeBuffer buffer;
    private long now = Station.NEVER;

    /** An image of zeros in which nothing is fresh. */
    public Image(ImageLayout layout) {
        this.layout = layout;
        this.buffer = Memory.allocate(layout.size());
    }

    /** The memory behind a cycle or snapshot, which must come from the plan with this layout. */
    public static Image of(ProcessImage view, ImageLayout layout) {
        Image image = ((Holder) view).image();
        if (image.layout != layout) {
            throw new IllegalArgumentException("this handle was resolved from another plan than the running network's");
        }
        return image;
    }

    /** The octets, at the offsets of the layout's slots. */
    public UnsafeBuffer buffer() {
        return buffer;
    }

    /** Declares a group of inputs fresh up to a time: a little past when the next value is due. */
    public void refresh(int validity, long until) {
        buffer.putLong(validity, until);
    }

    /** Declares a group of inputs stale. */
    public void invalidate(int validity) {
        buffer.putLong(validity, 0);
    }

    /** Whether a group of inputs was fresh when the application's turn began. */
    public boolean isFresh(int validity) {
        return buffer.getLong(validity) > now;
    }

    /** Sets the time that freshness is judged at. For the engine. */
    public void judgeAt(long time) {
        now = time;
    }
}
