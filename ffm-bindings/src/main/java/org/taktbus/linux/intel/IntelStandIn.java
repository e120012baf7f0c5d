package org.taktbus.linux.intel;

import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.wire.Memory;
import org.taktbus.linux.ring.Port;
import org.taktbus.linux.ring.Rehearsal;
import org.taktbus.linux.ring.RingLink;

/** An {@link IntelLink} whose rings and registers are private memory. */
final class IntelStandIn implements Rehearsal.StandIn {
    private final UnsafeBuffer memory = Memory.allocate(IntelLink.SIZE);
    private final Registers registers = new Registers(Memory.allocate(Registers.CRCERRS));
    private final RingLink link = new IntelLink(Port.detached(), registers, memory, 0);
    private int nextArrival;
    private int nextCompletion;

    IntelStandIn(boolean linkUp) {
        registers.write(Registers.STATUS, linkUp ? Registers.STATUS_LU : 0);
    }

    @Override
    public RingLink link() {
        return link;
    }

    @Override
    public void complete() {
        while (nextCompletion != registers.read(Registers.TRANSMIT_QUEUE + Registers.TAIL)) {
            memory.putLong(IntelLink.transmitWord(nextCompletion), IntelLink.DONE);
            nextCompletion = (nextCompletion + 1) % IntelLink.TRANSMIT_SLOTS;
        }
    }

    @Override
    public void arrive(int length) {
        memory.putLong(IntelLink.receiveWord(nextArrival++), IntelLink.DONE | IntelLink.END_OF_FRAME | length);
    }
}
