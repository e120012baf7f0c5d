package org.taktbus.linux.xdp;

import static org.taktbus.linux.abi.Errno.EBUSY;
import static org.taktbus.linux.abi.Errno.ENETDOWN;
import static org.taktbus.linux.abi.Errno.ENXIO;
import static org.taktbus.linux.abi.Recent.XDP_TXMD_FLAGS_LAUNCH_TIME;
import static org.taktbus.linux.abi.Recent.XDP_TX_METADATA;
import static org.taktbus.linux.abi.Socket.MSG_DONTWAIT;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.taktbus.engine.FrameHandler;
import org.taktbus.linux.abi.Recent.XskTxMetadata;
import org.taktbus.linux.abi.Syscall;
import org.taktbus.linux.clock.ForeignClock;
import org.taktbus.linux.ring.LinkCounter;
import org.taktbus.linux.ring.Port;
import org.taktbus.linux.ring.RingLink;
import org.taktbus.linux.ring.Waiter;
import org.taktbus.linux.sys.Kernel;

/** A link that receives on every queue it is given, and transmits on the first. */
final class XdpLink extends RingLink {
    /** Outside the frame memory: the kernel skips a descriptor with this address. */
    private static final long NOWHERE = 1L << 40;

    /** Room before each frame for its metadata. */
    private static final int HEADROOM = 64;

    private final XdpQueue[] queues;
    private final XdpQueue sender;
    private final boolean zeroCopy;
    private final Waiter waiter;
    private final @Nullable ForeignClock nicClock;
    private final long lead;

    /** A stack, so that the slot used next is the one most likely to be in the cache. */
    private final int[] free = new int[XdpQueue.TRANSMIT_SLOTS];

    private int freeCount;
    private int nextQueue;
    private boolean withdrawn;

    XdpLink(Port port, List<XdpQueue> queues, boolean zeroCopy, @Nullable XdpLaunch launch) {
        super(port, queues.getFirst().frames);
        this.queues = queues.toArray(XdpQueue[]::new);
        this.zeroCopy = zeroCopy;
        nicClock = launch == null ? null : launch.clock();
        lead = launch == null ? 0 : launch.lead();
        sender = queues.getFirst();
        waiter = new Waiter(queues.stream().mapToInt(queue -> queue.socket).toArray());
        for (; freeCount < free.length; freeCount++) {
            free[freeCount] = (XdpQueue.RECEIVE_SLOTS + freeCount) * SLOT + HEADROOM;
        }
    }

    @Override
    protected int freeSlot() {
        while (!sender.completion.isEmpty()) {
            long address = sender.completion.take();
            // Some kernels also complete a void descriptor.
            if (address != NOWHERE) {
                free[freeCount++] = (int) address;
            }
        }
        return freeCount == 0 ? FULL : free[freeCount - 1];
    }

    @Override
    protected boolean transmit(int offset, int length, long time) {
        if (withdrawn && !skipWithdrawn()) {
            return false;
        }
        sender.transmit.add(offset, length, putLaunchTime(offset, time));
        long result = kick();
        // With zero copy the driver reads the ring by itself, unless the interface is down.
        boolean sent = result >= 0 || (zeroCopy && result != -ENETDOWN && result != -ENXIO);
        // EBUSY: the frame was taken and dropped, and its slot comes back as a completion.
        if (sent || result == -EBUSY) {
            freeCount--;
        } else {
            // The kernel has cached our index, so the descriptor cannot be taken back, only made void.
            sender.transmit.replaceLast(NOWHERE);
            withdrawn = true;
        }
        return sent;
    }

    /** Gives the descriptor's options. The NIC's queue is first in, first out, so later frames need no time. */
    private int putLaunchTime(int frame, long time) {
        if (nicClock == null || time == NO_TIME) {
            return 0;
        }
        // A NIC may read a time that has passed as one in its clock's next second.
        if (time <= System.nanoTime()) {
            counters.increment(LinkCounter.LAUNCH_LATE);
            return 0;
        }
        int metadata = frame - XskTxMetadata.SIZEOF;
        slots.putLong(metadata + XskTxMetadata.FLAGS, XDP_TXMD_FLAGS_LAUNCH_TIME);
        slots.putLong(metadata + XskTxMetadata.REQUEST_LAUNCH_TIME, nicClock.toForeign(time));
        return XDP_TX_METADATA;
    }

    @Override
    public long launchLead() {
        return lead;
    }

    /** The kernel stops at a void descriptor, and publishes that it passed it only on the next call. */
    private boolean skipWithdrawn() {
        kick();
        kick();
        withdrawn = !sender.transmit.isEmpty();
        return !withdrawn;
    }

    private long kick() {
        return Kernel.call(Syscall.SENDTO, sender.socket, 0, 0, MSG_DONTWAIT, 0, 0);
    }

    @Override
    protected int receive(FrameHandler handler, int limit) {
        int delivered = 0;
        int taken = 0;
        int idle = 0;
        // The queues take turns, so that a flood on one cannot hide another.
        while (taken < limit && idle < queues.length) {
            XdpQueue queue = queues[nextQueue];
            nextQueue = nextQueue + 1 == queues.length ? 0 : nextQueue + 1;
            if (queue.received.isEmpty()) {
                idle++;
                continue;
            }
            idle = 0;
            taken++;
            int length = queue.received.length();
            long address = queue.received.take();
            try {
                delivered += deliver(handler, queue.frames, (int) address, length);
            } finally {
                queue.fill.add(address & -SLOT);
            }
        }
        return delivered;
    }

    @Override
    protected void sleep(long nanos) {
        waiter.sleep(nanos);
    }
}
