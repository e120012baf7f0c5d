package org.taktbus.powerlink.mn;

import java.util.Comparator;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.Direction;
import org.taktbus.engine.spi.Image;
import org.taktbus.powerlink.frame.Poll;
import org.taktbus.powerlink.pdo.CopyPlan;

/** The variables in one frame's payload. */
final class CyclicData {
    final int version;

    /** The octets to send, or the least to accept. */
    final int size;

    private final CopyPlan plan;
    private final Image image;
    private final UnsafeBuffer memory;
    private final int[] validities;

    /** Takes those of a frame's bindings that go in one direction. */
    CyclicData(NodeAssignment.Payload payload, Direction direction, List<Binding> bindings, Image image) {
        List<Binding> own = bindings.stream()
                .filter(binding -> binding.slot().direction() == direction)
                .toList();
        this.image = image;
        memory = image.buffer();
        version = payload.version();
        plan = new CopyPlan(own.size());
        for (Binding binding : inCopyOrder(own)) {
            if (!plan.add(binding.bitOffset(), binding.bits(), binding.slot().offset())) {
                throw new IllegalArgumentException("a payload cannot hold " + binding);
            }
        }
        size = Math.max(plan.size(), payload.mapped());
        validities = own.stream()
                .filter(_ -> direction == Direction.INPUT)
                .mapToInt(binding -> binding.slot().validity())
                .distinct()
                .toArray();
        for (Binding binding : own) {
            if (binding.bitOffset() + binding.bits() > payload.limit() * Byte.SIZE
                    || binding.bits() > binding.slot().size() * Byte.SIZE) {
                throw new ConfigurationException(
                        "'%s' of node %d does not fit: %d bits at bit %d of a payload of %d octets"
                                .formatted(
                                        binding.slot().name(),
                                        binding.slot().node(),
                                        binding.bits(),
                                        binding.bitOffset(),
                                        payload.limit()));
            }
        }
    }

    /** Payload order lets neighbours merge, and puts a whole before its parts, which are to go over it. */
    private static List<Binding> inCopyOrder(List<Binding> bindings) {
        return bindings.stream()
                .sorted(Comparator.comparingInt(Binding::bitOffset).thenComparingInt(binding -> -binding.bits()))
                .toList();
    }

    void send(MutableDirectBuffer buffer, int frame) {
        int payload = frame + Poll.PAYLOAD;
        plan.toPayload(memory, buffer, payload);
        int bound = plan.size();
        if (bound < size) {
            buffer.setMemory(payload + bound, size - bound, (byte) 0);
        }
    }

    boolean accepts(DirectBuffer buffer, int frame) {
        return size == 0
                || (Poll.size(buffer, frame) >= size && Poll.isCompatible(Poll.version(buffer, frame), version));
    }

    void receive(DirectBuffer buffer, int frame, long freshUntil) {
        plan.fromPayload(buffer, frame + Poll.PAYLOAD, memory);
        for (int validity : validities) {
            image.refresh(validity, freshUntil);
        }
    }

    void invalidate() {
        for (int validity : validities) {
            image.invalidate(validity);
        }
    }
}
