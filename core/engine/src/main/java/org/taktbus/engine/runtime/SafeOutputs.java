package org.taktbus.engine.runtime;

import java.util.Arrays;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.Direction;
import org.taktbus.engine.spi.ImageLayout;
import org.taktbus.engine.spi.Slot;
import org.taktbus.engine.wire.Memory;

/** Holds nodes' outputs at their safe values. Those that a task has claimed are left to it. */
final class SafeOutputs {
    private final UnsafeBuffer live;
    private final UnsafeBuffer safe;
    private final Slot[][] outputs;
    private final boolean[] held;
    private boolean anyHeld;

    SafeOutputs(ImageLayout layout, List<Integer> nodeIds, UnsafeBuffer live) {
        this.live = live;
        this.safe = Memory.allocate(layout.size());
        for (Slot slot : layout.slots()) {
            if (slot.direction() == Direction.OUTPUT) {
                safe.putBytes(slot.offset(), layout.safeValue(slot));
                live.putBytes(slot.offset(), layout.safeValue(slot));
            }
        }
        this.outputs = nodeIds.stream()
                .map(node -> layout.slots(node, Direction.OUTPUT).stream()
                        .filter(slot -> !layout.isClaimed(slot))
                        .toArray(Slot[]::new))
                .toArray(Slot[][]::new);
        this.held = new boolean[outputs.length];
    }

    void hold(int position) {
        held[position] = true;
        anyHeld = true;
    }

    void holdAll() {
        Arrays.fill(held, true);
        anyHeld = true;
    }

    void release() {
        Arrays.fill(held, false);
        anyHeld = false;
    }

    boolean isAnyHeld() {
        return anyHeld;
    }

    /** Overwrites what the application has set in held outputs. */
    void enforce() {
        for (int position = 0; anyHeld && position < held.length; position++) {
            if (held[position]) {
                for (Slot slot : outputs[position]) {
                    live.putBytes(slot.offset(), safe, slot.offset(), slot.size());
                }
            }
        }
    }
}
