package org.taktbus.linux.intel;

import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.FrameHandler;
import org.taktbus.linux.ring.Port;
import org.taktbus.linux.ring.RingLink;
import org.taktbus.linux.ring.Waiter;

/**
 * A link over the controller's own rings of legacy descriptors, one fixed slot to each. Only {@link #await} makes a system
 * call.
 *
 * <pre>
 * octet      0 to 7    8, 9     11        12       13
 * transmit   address   length   command   status
 * receive    address   length             status   errors
 * </pre>
 */
final class IntelLink extends RingLink {
    static final int DESCRIPTOR = 16;
    static final int RECEIVE_SLOTS = 256;
    static final int TRANSMIT_SLOTS = 128;
    static final int RECEIVE_RING = 0;
    static final int TRANSMIT_RING = RECEIVE_SLOTS * DESCRIPTOR;
    static final int RECEIVE_FRAMES = 2 * TRANSMIT_RING;
    static final int TRANSMIT_FRAMES = RECEIVE_FRAMES + RECEIVE_SLOTS * SLOT;
    static final int SIZE = TRANSMIT_FRAMES + TRANSMIT_SLOTS * SLOT;

    /** The second half of a descriptor, read and written as one word. */
    static final int WORD = 8;

    static final long DONE = 1L << 32;
    static final long END_OF_FRAME = 1L << 33;

    /** Check sequence, symbol, sequence, carrier extension and data errors; not those of IP's checksums. */
    private static final long DAMAGED = 0x97L << 40;

    /** EOP, IFCS and RS: a whole frame, add its check sequence, report when done. */
    private static final long SEND = 0x0BL << 24;

    /** There is no interrupt, so a sleep looks at the ring this often. */
    private static final long NAP = 50_000;

    private final Registers registers;
    private final Waiter waiter = new Waiter();
    private int nextReceive;
    private int nextTransmit;

    /** Lays the rings out in memory that the controller sees at an address. */
    IntelLink(Port port, Registers registers, UnsafeBuffer memory, long address) {
        super(port, memory);
        this.registers = registers;
        for (int i = 0; i < RECEIVE_SLOTS; i++) {
            memory.putLong(RECEIVE_RING + i * DESCRIPTOR, address + RECEIVE_FRAMES + (long) i * SLOT);
        }
        for (int i = 0; i < TRANSMIT_SLOTS; i++) {
            memory.putLong(TRANSMIT_RING + i * DESCRIPTOR, address + TRANSMIT_FRAMES + (long) i * SLOT);
            memory.putLong(transmitWord(i), DONE);
        }
    }

    static int transmitWord(int index) {
        return TRANSMIT_RING + (index & (TRANSMIT_SLOTS - 1)) * DESCRIPTOR + WORD;
    }

    static int receiveWord(int index) {
        return RECEIVE_RING + (index & (RECEIVE_SLOTS - 1)) * DESCRIPTOR + WORD;
    }

    @Override
    protected int freeSlot() {
        // A tail that caught up with the head would read as an empty ring, so the next descriptor must be free too.
        boolean free = (slots.getLongVolatile(transmitWord(nextTransmit + 1)) & DONE) != 0;
        return free ? TRANSMIT_FRAMES + nextTransmit * SLOT : FULL;
    }

    @Override
    protected boolean transmit(int offset, int length, long time) {
        // Without a link the controller would keep the frame, and send it when the link is back.
        if (!registers.isLinkUp()) {
            return false;
        }
        slots.putLong(transmitWord(nextTransmit), SEND | length);
        nextTransmit = (nextTransmit + 1) & (TRANSMIT_SLOTS - 1);
        registers.write(Registers.TRANSMIT_QUEUE + Registers.TAIL, nextTransmit);
        return true;
    }

    @Override
    protected int receive(FrameHandler handler, int limit) {
        int delivered = 0;
        for (int i = 0; i < limit; i++) {
            int index = nextReceive;
            long word = slots.getLongVolatile(receiveWord(index));
            if ((word & DONE) == 0) {
                break;
            }
            nextReceive = (index + 1) & (RECEIVE_SLOTS - 1);
            try {
                int length = (word & (END_OF_FRAME | DAMAGED)) == END_OF_FRAME ? (int) word & 0xFFFF : 0;
                delivered += deliver(handler, slots, RECEIVE_FRAMES + index * SLOT, length);
            } finally {
                slots.putLong(receiveWord(index), 0);
                registers.write(Registers.RECEIVE_QUEUE + Registers.TAIL, index);
            }
        }
        return delivered;
    }

    @Override
    protected void sleep(long nanos) {
        long start = System.nanoTime();
        long left = nanos;
        while (left >= 0 && (slots.getLongVolatile(receiveWord(nextReceive)) & DONE) == 0) {
            waiter.sleep(Math.min(left, NAP));
            left = nanos - (System.nanoTime() - start) - 1;
        }
    }
}
