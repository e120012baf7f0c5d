package org.taktbus.mechatrolink.description;

import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Direction;
import org.taktbus.engine.spi.Image;
import org.taktbus.engine.spi.RunContext;
import org.taktbus.engine.spi.Slot;
import org.taktbus.engine.wire.Integers;
import org.taktbus.mechatrolink.pdu.Octets;

/** Copies one direction of a node's I/O between the image and a PDU. Cycle thread. */
public final class IoCopy {
    private static final int DATA = 4;

    private final Image image;
    private final int[] offsets;
    private final int[] bits;

    /** 0 for a Boolean. */
    private final int[] sizes;

    private final int validity;

    /** For the variables that {@link IoLayout#offers} gave a node. */
    public IoCopy(RunContext context, int node, Direction direction) {
        List<Slot> slots = context.layout().slots(node, direction);
        image = context.image();
        offsets = slots.stream().mapToInt(Slot::offset).toArray();
        bits = slots.stream().mapToInt(slot -> (int) slot.key()).toArray();
        sizes = slots.stream()
                .mapToInt(slot -> slot.type() == DataType.BOOLEAN ? 0 : slot.size())
                .toArray();
        validity = slots.isEmpty() ? -1 : slots.getFirst().validity();
    }

    /** Writes the outputs into zeroed data. */
    public void encode(MutableDirectBuffer buffer, int pdu) {
        UnsafeBuffer octets = image.buffer();
        for (int i = 0; i < offsets.length; i++) {
            int at = pdu + DATA + (bits[i] >> 3);
            if (sizes[i] != 0) {
                Integers.put(buffer, at, sizes[i], Integers.getUnsigned(octets, offsets[i], sizes[i]));
            } else if (octets.getByte(offsets[i]) != 0) {
                Octets.put8(buffer, at, buffer.getByte(at) | 1 << (bits[i] & 7));
            }
        }
    }

    /** Takes the inputs, and declares them fresh up to a time. */
    public void decode(DirectBuffer buffer, int pdu, long freshUntil) {
        UnsafeBuffer octets = image.buffer();
        for (int i = 0; i < offsets.length; i++) {
            int at = pdu + DATA + (bits[i] >> 3);
            if (sizes[i] != 0) {
                Integers.put(octets, offsets[i], sizes[i], Integers.getUnsigned(buffer, at, sizes[i]));
            } else {
                Octets.put8(octets, offsets[i], buffer.getByte(at) >> (bits[i] & 7) & 1);
            }
        }
        if (validity >= 0) {
            image.refresh(validity, freshUntil);
        }
    }
}
