package org.taktbus.cli.soak;

import java.time.Duration;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Network;
import org.taktbus.engine.TaktException;
import org.taktbus.engine.Value;

/** A thread that writes blocks to the I/O node and reads them back, through faults too. */
final class SdoTraffic implements AutoCloseable {
    private static final String OBJECT = "Storage";

    /** Several segments, so that faults strike in the middle of a transfer. */
    private static final int LARGEST = 2000;

    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final Duration PAUSE = Duration.ofMillis(20);

    private final Network network;
    private final Incidents incidents;
    private final AtomicLong roundTrips = new AtomicLong();
    private volatile boolean closed;

    SdoTraffic(Network network, Incidents incidents) {
        this.network = network;
        this.incidents = incidents;
    }

    void start() {
        Thread.ofPlatform().daemon().name("takt-soak-sdo").start(() -> {
            SplittableRandom random = new SplittableRandom(1);
            while (!closed) {
                byte[] block = new byte[1 + random.nextInt(LARGEST)];
                random.nextBytes(block);
                roundTrip(Value.ofOctets(DataType.DOMAIN, block));
                LockSupport.parkNanos(PAUSE.toNanos());
            }
        });
    }

    private void roundTrip(Value block) {
        long mark = incidents.mark();
        try {
            network.write(Controller.IO_NODE, OBJECT, block).await(PATIENCE);
            if (network.read(Controller.IO_NODE, OBJECT).await(PATIENCE).equals(block)) {
                roundTrips.incrementAndGet();
            } else if (incidents.wasCalm(Controller.IO_NODE, mark)) {
                incidents.fail("a block of " + block.size() + " octets came back changed from SDO");
            }
        } catch (TaktException e) {
            if (!closed && incidents.wasCalm(Controller.IO_NODE, mark)) {
                incidents.dropOut("SDO failed: " + e.getMessage());
            }
        }
    }

    /** How many blocks have come back whole. */
    long roundTrips() {
        return roundTrips.get();
    }

    @Override
    public void close() {
        closed = true;
    }
}
