package org.taktbus.powerlink.sdo;

import java.util.List;
import java.util.SplittableRandom;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Link;
import org.taktbus.engine.Value;
import org.taktbus.engine.dictionary.Dictionary;
import org.taktbus.engine.dictionary.Entry;
import org.taktbus.engine.dictionary.ObjectStore;
import org.taktbus.engine.wire.Ethernet;

/** A client and a server that share one asynchronous slot a cycle, on a wire that loses and repeats frames. */
final class Pair {
    static final int BLOCK = 0x2000;
    static final int NUMBERS = 0x2001;
    static final int CONSTANT = 0x2002;

    final SlowObjects objects;
    final SdoEndpoint client;
    final SdoEndpoint server;
    final long cycle;
    long now = 1;
    double loss;
    double repetition;
    long frames;

    private final SplittableRandom random;
    private final UnsafeBuffer frame = new UnsafeBuffer(new byte[Link.MAX_FRAME]);
    private boolean serversTurn;

    /** Takes its time over each write. */
    static final class SlowObjects extends StoredObjects {
        long delay;
        int writes;
        private long readyAt;

        SlowObjects(ObjectStore store) {
            super(store);
        }

        @Override
        public int write(int slot, DirectBuffer source, int offset, int length, long now) {
            readyAt = readyAt == 0 ? now + delay : readyAt;
            if (now < readyAt) {
                return BUSY;
            }
            readyAt = 0;
            writes++;
            return super.write(slot, source, offset, length, now);
        }
    }

    Pair(long seed, long cycle, int mtu, int blockSize) {
        this.random = new SplittableRandom(seed);
        this.cycle = cycle;
        objects = new SlowObjects(new ObjectStore(new Dictionary(List.of(
                Entry.of(BLOCK, 0, "Block", DataType.DOMAIN, Entry.Access.READ_WRITE)
                        .withCapacity(blockSize),
                Entry.of(NUMBERS, 0, "Count", DataType.UNSIGNED8, Entry.Access.CONSTANT)
                        .withInitial(2),
                Entry.of(NUMBERS, 1, "First", DataType.UNSIGNED32, Entry.Access.READ_WRITE),
                Entry.of(NUMBERS, 2, "Second", DataType.INTEGER16, Entry.Access.READ_WRITE)
                        .withLimits(Value.of(DataType.INTEGER16, -5), Value.of(DataType.INTEGER16, 5)),
                Entry.of(CONSTANT, 0, "Constant", DataType.UNSIGNED8, Entry.Access.CONSTANT)))));
        client = new SdoEndpoint(
                240, 0x0200_0000_00F0L, new StoredObjects(new ObjectStore(new Dictionary(List.of()))), 2);
        server = new SdoEndpoint(1, 0x0200_0000_0001L, objects, 2);
        client.configure(cycle, mtu, 15_000_000_000L);
        server.configure(cycle, mtu, 15_000_000_000L);
    }

    /** Runs a transfer to its end, and gives its abort code. */
    int run(SdoTransfer transfer) {
        client.submit(transfer, now);
        for (int i = 0; i < 200_000 && !transfer.isDone(); i++) {
            step();
        }
        return transfer.isDone() ? transfer.abortCode() : Integer.MIN_VALUE;
    }

    void step() {
        now += cycle;
        client.tick(now);
        server.tick(now);
        serversTurn = server.waiting() > 0 && (client.waiting() == 0 || !serversTurn);
        int length = (serversTurn ? server : client).write(frame, 0, now);
        if (length == 0) {
            return;
        }
        frames++;
        length = Ethernet.pad(frame, 0, length);
        int copies = random.nextDouble() < loss ? 0 : random.nextDouble() < repetition ? 2 : 1;
        for (int i = 0; i < copies; i++) {
            (serversTurn ? client : server).onFrame(frame, 0, length, now);
        }
    }
}
