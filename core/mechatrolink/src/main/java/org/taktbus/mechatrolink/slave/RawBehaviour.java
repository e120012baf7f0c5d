package org.taktbus.mechatrolink.slave;

import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Direction;
import org.taktbus.engine.spi.Image;
import org.taktbus.engine.spi.Offer;
import org.taktbus.engine.spi.RunContext;
import org.taktbus.engine.spi.Slot;
import org.taktbus.mechatrolink.description.Description;
import org.taktbus.mechatrolink.pdu.Format;
import org.taktbus.mechatrolink.pdu.Octets;
import org.taktbus.mechatrolink.pdu.Part;

/** Any profile: the application gets each main command from 0x20 up, and writes the body of the response. */
public final class RawBehaviour implements Behaviour {
    private final Image image;
    private final Slot command;
    private final Slot count;
    private final Slot response;
    private final boolean[] synchronous = new boolean[0x100];
    private int taken;

    RawBehaviour(RunContext context, int node, Description slave) {
        image = context.image();
        command = context.layout().slots(node, Direction.INPUT).getFirst();
        count = context.layout().slots(node, Direction.INPUT).getLast();
        response = context.layout().slots(node, Direction.OUTPUT).getFirst();
        slave.synchronous().forEach(code -> synchronous[code] = true);
    }

    /** The three variables. */
    public static List<Offer> offers(Format format) {
        int size = format.main().end();
        return List.of(
                Offer.of("Command", Direction.INPUT, DataType.OCTET_STRING, 0)
                        .withSize(size)
                        .asPreset(),
                Offer.of("CommandCount", Direction.INPUT, DataType.UNSIGNED32, 1)
                        .asPreset(),
                Offer.of("Response", Direction.OUTPUT, DataType.OCTET_STRING, 0)
                        .withSize(size)
                        .asPreset());
    }

    @Override
    public boolean supports(Part part, int code) {
        return !part.isSub();
    }

    @Override
    public boolean isCyclic(int code) {
        return synchronous[code];
    }

    @Override
    public int execute(Part part, DirectBuffer buffer, int pdu, MutableDirectBuffer reply, long freshUntil) {
        image.buffer().putBytes(command.offset(), buffer, pdu, command.size());
        Octets.put32(image.buffer(), count.offset(), ++taken);
        return 0;
    }

    @Override
    public void observe(DirectBuffer buffer, int pdu, long freshUntil) {
        image.refresh(command.validity(), freshUntil);
    }

    /** From octet 2, since the short form's status has bits for the profile; the machine's own are written later. */
    @Override
    public void encode(MutableDirectBuffer buffer, int pdu, int code) {
        buffer.putBytes(pdu + 2, image.buffer(), response.offset() + 2, response.size() - 2);
    }
}
