package org.taktbus.mechatrolink.link;

import java.util.BitSet;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.Link;
import org.taktbus.engine.card.DataLink;
import org.taktbus.engine.card.DataLinkSettings;
import org.taktbus.engine.spi.Counters;
import org.taktbus.engine.spi.Station;
import org.taktbus.engine.wire.Carrier;
import org.taktbus.engine.wire.Memory;
import org.taktbus.mechatrolink.pdu.Address;

/** DL-SDA on the carrier: one message out and one in at a time, a segment a cycle, each confirmed before the next. */
final class Segments {
    /** Short, so that a segment holds up a cycle's frame by 26 µs at most on 100 Mbit/s. */
    static final int SEGMENT = 256;

    private static final long RETRY = 5_000_000;
    private static final long PATIENCE = 1_000_000_000;
    private static final int SENDERS = 256;

    /** No repeat comes this many messages late: it is the number that was kept that is wrong. */
    private static final int OLDEST_REPEAT = 16;

    final UnsafeBuffer outgoing = Memory.allocate(DataLink.MAX_MESSAGE);
    final UnsafeBuffer incoming = Memory.allocate(DataLink.MAX_MESSAGE);
    DataLink.Delivery delivery = DataLink.Delivery.ACKNOWLEDGED;
    int sender;
    int receiver;

    private final Link link;
    private final Counters<LinkCounter> counters;
    private final BitSet own = new BitSet();

    private int session;
    private int number;
    private int from;
    private int to;
    private int length;
    private int confirmed;
    private long sendAt = Station.NEVER;
    private long pacedUntil;
    private long giveUpAt;

    /** By station address, the last message that was taken whole: a repeat of it is confirmed and dropped. */
    private final int[] lastSessions = new int[SENDERS];

    private final int[] lastNumbers = new int[SENDERS];
    private int incomingSession;
    private int incomingNumber;
    private int incomingLength;
    private int received;
    private long receivedAt;

    Segments(Link link, DataLinkSettings settings, Counters<LinkCounter> counters) {
        this.link = link;
        this.counters = counters;
        switch (settings.role()) {
            case C1_MASTER -> own.set(Address.C1_MASTER);
            case C2_MASTER -> own.set(Address.C2_MASTER);
            case SLAVE -> settings.nodes().forEach(own::set);
            case MONITOR -> {}
        }
    }

    void begin(int runSession) {
        session = runSession;
    }

    void send(int source, int destination, int octets) {
        from = source;
        to = destination;
        length = octets;
        number++;
        confirmed = 0;
        delivery = DataLink.Delivery.PENDING;
        sendAt = pacedUntil;
        giveUpAt = Station.NEVER;
    }

    long deadline() {
        return sendAt;
    }

    void onTime(long now, long cycleNanos) {
        if (now < sendAt) {
            return;
        }
        if (now >= giveUpAt) {
            end(DataLink.Delivery.FAILED);
            return;
        }
        if (giveUpAt == Station.NEVER) {
            giveUpAt = now + PATIENCE;
        } else {
            counters.increment(LinkCounter.SEGMENTS_REPEATED);
        }
        pacedUntil = now + cycleNanos;
        sendAt = pacedUntil + RETRY;
        int frame = link.claim();
        if (frame != Link.FULL) {
            int size = Math.min(SEGMENT, length - confirmed);
            CarrierFrame.putMessageHead(link.transmitBuffer(), frame, session, length, confirmed);
            link.transmitBuffer().putBytes(frame + CarrierFrame.DATA, outgoing, confirmed, size);
            commit(frame, CarrierFrame.SEGMENT, number, from, to, size);
        }
    }

    private void end(DataLink.Delivery verdict) {
        delivery = verdict;
        sendAt = Station.NEVER;
    }

    private void commit(int frame, int kind, int message, int source, int destination, int size) {
        int payload = CarrierFrame.DATA - Carrier.PAYLOAD + size;
        link.commit(Carrier.put(
                link.transmitBuffer(),
                frame,
                link.macAddress(),
                CarrierFrame.TYPE,
                kind,
                message,
                source,
                destination,
                payload));
    }

    void onFrame(DirectBuffer buffer, int frame, long now) {
        if (!own.get(Carrier.destination(buffer, frame))) {
            return;
        }
        if (Carrier.kind(buffer, frame) == CarrierFrame.SEGMENT) {
            onSegment(buffer, frame, now);
        } else if (delivery == DataLink.Delivery.PENDING
                && CarrierFrame.session(buffer, frame) == session
                && Carrier.sequence(buffer, frame) == number
                && CarrierFrame.messageOffset(buffer, frame) > confirmed) {
            confirmed = CarrierFrame.messageOffset(buffer, frame);
            sendAt = pacedUntil;
            giveUpAt = Station.NEVER;
            if (confirmed >= length) {
                end(DataLink.Delivery.ACKNOWLEDGED);
            }
        }
    }

    private void onSegment(DirectBuffer buffer, int frame, long now) {
        int source = Carrier.source(buffer, frame);
        int run = CarrierFrame.session(buffer, frame);
        int message = Carrier.sequence(buffer, frame);
        int total = CarrierFrame.messageLength(buffer, frame);
        int offset = CarrierFrame.messageOffset(buffer, frame);
        int station = Address.station(source);
        if (lastSessions[station] == run
                && Integer.compareUnsigned(lastNumbers[station] - message, OLDEST_REPEAT) < 0) {
            confirm(buffer, frame, total);
            return;
        }
        boolean sameRun = incomingLength != 0 && source == sender && run == incomingSession;
        if (!sameRun || message != incomingNumber || total != incomingLength) {
            // Unconfirmed, the sender tries again; a message that has stopped halfway gives way.
            boolean free =
                    incomingLength == 0 || (sameRun && message - incomingNumber > 0) || now - receivedAt > PATIENCE / 2;
            if (offset != 0 || waitingLength() != 0 || !free) {
                return;
            }
            sender = source;
            receiver = Carrier.destination(buffer, frame);
            incomingSession = run;
            incomingNumber = message;
            incomingLength = total;
            received = 0;
        }
        if (offset == received) {
            int size = CarrierFrame.end(buffer, frame) - frame - CarrierFrame.DATA;
            incoming.putBytes(received, buffer, frame + CarrierFrame.DATA, size);
            received += size;
            receivedAt = now;
        }
        if (received == total) {
            lastSessions[station] = run;
            lastNumbers[station] = message;
        }
        confirm(buffer, frame, received);
    }

    private void confirm(DirectBuffer buffer, int segment, int octets) {
        int frame = link.claim();
        if (frame != Link.FULL) {
            CarrierFrame.putMessageHead(
                    link.transmitBuffer(),
                    frame,
                    CarrierFrame.session(buffer, segment),
                    CarrierFrame.messageLength(buffer, segment),
                    octets);
            commit(
                    frame,
                    CarrierFrame.RECEIPT,
                    Carrier.sequence(buffer, segment),
                    /* source= */ Carrier.destination(buffer, segment),
                    /* destination= */ Carrier.source(buffer, segment),
                    0);
        }
    }

    int waitingLength() {
        return received == incomingLength ? incomingLength : 0;
    }

    void release() {
        incomingLength = 0;
        received = 0;
    }
}
