package org.taktbus.mechatrolink.slave;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.taktbus.engine.Direction;
import org.taktbus.engine.spi.RunContext;
import org.taktbus.mechatrolink.description.Description;
import org.taktbus.mechatrolink.description.IoCopy;
import org.taktbus.mechatrolink.pdu.Part;

/** The I/O profile: the master's outputs are the application's inputs. */
final class IoBehaviour implements Behaviour {
    private final int dataCode;
    private final IoCopy inputs;
    private final IoCopy outputs;

    IoBehaviour(RunContext context, int node, Description slave) {
        dataCode = slave.dataCode();
        inputs = new IoCopy(context, node, Direction.INPUT);
        outputs = new IoCopy(context, node, Direction.OUTPUT);
    }

    @Override
    public boolean supports(Part part, int code) {
        return !part.isSub() && code == dataCode;
    }

    @Override
    public boolean isCyclic(int code) {
        return code == dataCode;
    }

    @Override
    public int execute(Part part, DirectBuffer command, int pdu, MutableDirectBuffer reply, long freshUntil) {
        inputs.decode(command, pdu, freshUntil);
        return 0;
    }

    @Override
    public void encode(MutableDirectBuffer buffer, int pdu, int code) {
        if (code == dataCode) {
            outputs.encode(buffer, pdu);
        }
    }
}
