package org.taktbus.linux.xdp;

import java.util.List;
import org.taktbus.engine.Link;
import org.taktbus.engine.wire.Memory;
import org.taktbus.linux.abi.Xdp.XdpDesc;
import org.taktbus.linux.ring.Port;
import org.taktbus.linux.ring.Rehearsal;

/** An {@link XdpLink} over private rings. Its calls find the socket's real transmit ring empty, and send nothing. */
final class XdpStandIn implements Rehearsal.StandIn {
    private final XdpQueue queue;
    private final Link link;

    XdpStandIn(int socket) {
        queue = new XdpQueue(
                socket,
                Memory.allocate(XdpQueue.SIZE),
                XdpRing.detached(Long.BYTES, XdpQueue.RECEIVE_SLOTS),
                XdpRing.detached(XdpDesc.SIZEOF, XdpQueue.RECEIVE_SLOTS),
                XdpRing.detached(XdpDesc.SIZEOF, XdpQueue.TRANSMIT_ENTRIES),
                XdpRing.detached(Long.BYTES, XdpQueue.TRANSMIT_ENTRIES));
        link = new XdpLink(Port.detached(), List.of(queue), false);
    }

    @Override
    public Link link() {
        return link;
    }

    @Override
    public void complete() {
        while (!queue.transmit.isEmpty()) {
            queue.completion.add(queue.transmit.take());
        }
    }

    @Override
    public void arrive(int length) {
        queue.received.add(queue.fill.take(), length, 0);
    }
}
