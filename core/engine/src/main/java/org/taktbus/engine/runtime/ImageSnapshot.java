package org.taktbus.engine.runtime;

import org.agrona.concurrent.NanoClock;
import org.taktbus.engine.Direction;
import org.taktbus.engine.Snapshot;
import org.taktbus.engine.Value;
import org.taktbus.engine.Variable;
import org.taktbus.engine.spi.ImageLayout;
import org.taktbus.engine.spi.Slot;
import org.taktbus.engine.spi.Station;

/** A copy of the image that the cycle last published. */
final class ImageSnapshot extends ImageView implements Snapshot {
    private static final int CYCLES_UNTIL_STALE = 4;

    private final ImageLayout layout;
    private final SequenceLock published;
    private final NanoClock clock;

    ImageSnapshot(Plan plan, SequenceLock published, NanoClock clock) {
        super(plan);
        this.layout = plan.layout();
        this.published = published;
        this.clock = clock;
    }

    @Override
    @SuppressWarnings("ThreadPriorityCheck") // The writer may be waiting for this CPU.
    public Snapshot refresh() {
        while (!published.tryCopy(octets)) {
            Thread.yield();
        }
        long ranAt = octets.getLong(status.ranAt);
        boolean current = clock.nanoTime() - ranAt <= CYCLES_UNTIL_STALE * octets.getLong(status.period);
        image().judgeAt(current ? ranAt : Station.NEVER);
        return this;
    }

    @Override
    public Value value(Variable variable) {
        Slot slot = slot(variable);
        byte[] value = new byte[slot.size()];
        octets.getBytes(slot.offset(), value);
        return Value.ofOctets(slot.type(), value);
    }

    @Override
    public boolean isFresh(Variable variable) {
        return variable.direction() == Direction.INPUT
                && image().isFresh(slot(variable).validity());
    }

    private Slot slot(Variable variable) {
        Slot slot = variable instanceof Handle handle ? handle.slot : (Slot) variable;
        if (!layout.contains(slot)) {
            throw new IllegalArgumentException(
                    "'" + slot.name() + "' belongs to another plan than the running network's");
        }
        return slot;
    }
}
