package org.taktbus.engine.runtime;

import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.NodeState;
import org.taktbus.engine.ProcessImage;
import org.taktbus.engine.spi.Image;

/** The engine's own fields, read from a live or copied image. */
abstract class ImageView implements ProcessImage, Image.Holder {
    static final NodeState[] STATES = NodeState.values();

    final StatusLayout status;
    final UnsafeBuffer octets;
    private final Image image;

    ImageView(Plan plan) {
        this.status = plan.status();
        this.image = new Image(plan.layout());
        this.octets = image.buffer();
    }

    @Override
    public final Image image() {
        return image;
    }

    @Override
    public final long number() {
        return octets.getLong(status.number);
    }

    @Override
    public final long timeNanos() {
        return octets.getLong(status.time);
    }

    @Override
    public final NodeState state(int node) {
        int position = status.position(node);
        return position == StatusLayout.ABSENT ? NodeState.ABSENT : STATES[octets.getByte(status.state(position))];
    }

    @Override
    public final boolean isHalted() {
        return octets.getByte(status.halted) != 0;
    }
}
