package org.taktbus.linux.xdp;

import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.linux.ring.RingLink;

/** A socket on one queue of a NIC, with its own frame memory: the receive slots, then the transmit slots. */
final class XdpQueue {
    static final int RECEIVE_SLOTS = 256;
    static final int TRANSMIT_SLOTS = 128;
    static final int SIZE = (RECEIVE_SLOTS + TRANSMIT_SLOTS) * RingLink.SLOT;

    /** Room for every slot and for a withdrawn descriptor. */
    static final int TRANSMIT_ENTRIES = 2 * TRANSMIT_SLOTS;

    final int socket;
    final UnsafeBuffer frames;
    final XdpRing fill;
    final XdpRing received;
    final XdpRing transmit;
    final XdpRing completion;

    XdpQueue(int socket, UnsafeBuffer frames, XdpRing fill, XdpRing received, XdpRing transmit, XdpRing completion) {
        this.socket = socket;
        this.frames = frames;
        this.fill = fill;
        this.received = received;
        this.transmit = transmit;
        this.completion = completion;
        for (int i = 0; i < RECEIVE_SLOTS; i++) {
            fill.add((long) i * RingLink.SLOT);
        }
    }
}
