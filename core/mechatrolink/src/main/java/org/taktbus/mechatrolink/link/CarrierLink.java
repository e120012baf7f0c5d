package org.taktbus.mechatrolink.link;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.taktbus.engine.Link;
import org.taktbus.engine.card.DataLink;
import org.taktbus.engine.card.DataLinkSettings;
import org.taktbus.engine.spi.Counters;
import org.taktbus.engine.spi.Sessions;
import org.taktbus.engine.spi.StationContext;
import org.taktbus.engine.spi.TimedLink;
import org.taktbus.engine.wire.Carrier;
import org.taktbus.mechatrolink.pdu.Address;

/** What both ends of the carrier share: PDUs gathered in the transmit ring, mailboxes, and messages. */
abstract class CarrierLink implements DataLink, Attachment {
    private static final int NO_FRAME = Link.FULL;

    final StationContext context;
    final TimedLink link;
    final Mailboxes mailboxes;
    final Counters<LinkCounter> counters;
    long cycleNanos;
    long cycle;

    /** Of the frames that are being sent or answered. */
    int session;

    int sequence;
    boolean eventDriven;

    private final MutableDirectBuffer ring;
    private final long mac;
    private final boolean master;
    private final Segments segments;
    private int frame = NO_FRAME;
    private int end;

    CarrierLink(StationContext context, DataLinkSettings settings) {
        this.context = context;
        this.link = context.link();
        this.ring = link.transmitBuffer();
        this.mac = link.macAddress();
        this.master = settings.role() == DataLinkSettings.Role.C1_MASTER;
        this.mailboxes = new Mailboxes(settings);
        this.counters = context.counters(LinkCounter.class);
        this.segments = new Segments(link, settings, counters);
        this.cycleNanos = settings.cycleNanos();
    }

    /** A well-formed frame of commands or responses. */
    abstract void onPdus(DirectBuffer buffer, int frame, int kind, long now);

    /** Sends the frame in the claimed slot. */
    void transmit(int length) {
        link.commit(length);
    }

    @Override
    public final DataLink link() {
        return this;
    }

    @Override
    public final void start(DataLinkSettings settings) {
        eventDriven = settings.isEventDriven();
    }

    @Override
    public void begin(long now) {
        session = Sessions.begin(context, now);
        segments.begin(session);
    }

    @Override
    public final void onFrame(DirectBuffer buffer, int offset, int length, long now) {
        int payload = Carrier.check(buffer, offset, length, CarrierFrame.TYPE);
        if (payload == Carrier.FOREIGN) {
            counters.increment(LinkCounter.FOREIGN_FRAMES);
        } else if (payload < 0 || !CarrierFrame.isWellFormed(buffer, offset)) {
            counters.increment(LinkCounter.MALFORMED_FRAMES);
        } else if (Carrier.kind(buffer, offset) >= CarrierFrame.SEGMENT) {
            segments.onFrame(buffer, offset, now);
        } else {
            onPdus(buffer, offset, Carrier.kind(buffer, offset), now);
        }
    }

    /** The index of an entry's node, if it is known and has the size that is expected of it. */
    final int indexOf(DirectBuffer buffer, int entry) {
        int index = mailboxes.index(CarrierFrame.node(buffer, entry));
        if (index != Mailboxes.UNKNOWN && mailboxes.size(index) != CarrierFrame.size(buffer, entry)) {
            counters.increment(LinkCounter.WRONG_SIZE_PDUS);
            return Mailboxes.UNKNOWN;
        }
        return index;
    }

    @Override
    public void onTime(long now) {
        segments.onTime(now, cycleNanos);
    }

    @Override
    public final Signal poll(long now) {
        return poll();
    }

    @Override
    public long deadline() {
        return segments.deadline();
    }

    @Override
    public final long cycle() {
        return cycle;
    }

    @Override
    public final long cycleNanos() {
        return cycleNanos;
    }

    @Override
    public final MutableDirectBuffer sendBuffer() {
        return ring;
    }

    @Override
    public final int claim(int node) {
        int size = mailboxes.size(mailboxes.index(node));
        if (frame != NO_FRAME && end + CarrierFrame.ENTRY_HEADER + size > frame + Link.MAX_FRAME) {
            flush(false);
        }
        if (!open()) {
            return FULL;
        }
        CarrierFrame.putEntry(ring, end, node, size);
        end += CarrierFrame.ENTRY_HEADER + size;
        return end - size;
    }

    private boolean open() {
        if (frame == NO_FRAME) {
            frame = link.claim();
            end = frame + CarrierFrame.ENTRIES;
        }
        return frame != NO_FRAME;
    }

    @Override
    public void commit() {
        // The master's frame is the tick, so it goes out even with no command in it.
        if (master) {
            open();
        }
        flush(true);
    }

    @Override
    public void sendNow() {
        flush(true);
    }

    private void flush(boolean last) {
        if (frame == NO_FRAME) {
            return;
        }
        int kind = (eventDriven ? CarrierFrame.EVENT_COMMANDS : CarrierFrame.COMMANDS) + (master ? 0 : 1);
        int source = master ? Address.C1_MASTER : CarrierFrame.node(ring, frame + CarrierFrame.ENTRIES);
        int destination = master ? Carrier.BROADCAST : Address.C1_MASTER;
        CarrierFrame.putPduHead(ring, frame, session, cycleNanos, last);
        transmit(Carrier.put(
                ring,
                frame,
                mac,
                CarrierFrame.TYPE,
                kind,
                sequence,
                source,
                destination,
                end - frame - Carrier.PAYLOAD));
        frame = NO_FRAME;
    }

    @Override
    public final DirectBuffer receiveBuffer() {
        return mailboxes.buffer();
    }

    @Override
    public final int readCommand(int node) {
        return mailboxes.read(node, false);
    }

    @Override
    public final int readResponse(int node) {
        return mailboxes.read(node, true);
    }

    @Override
    public final MutableDirectBuffer outgoingMessage() {
        return segments.outgoing;
    }

    @Override
    public final void sendMessage(int from, int to, int length) {
        segments.send(from, to, length);
    }

    @Override
    public final Delivery delivery() {
        return segments.delivery;
    }

    @Override
    public final DirectBuffer incomingMessage() {
        return segments.incoming;
    }

    @Override
    public final int incomingLength() {
        return segments.waitingLength();
    }

    @Override
    public final int incomingSender() {
        return segments.sender;
    }

    @Override
    public final int incomingReceiver() {
        return segments.receiver;
    }

    @Override
    public final void releaseMessage() {
        segments.release();
    }

    /** The carrier's errors are counters. */
    @Override
    public final int takeErrors() {
        return 0;
    }

    @Override
    public final boolean isUp() {
        return link.isUp();
    }

    @Override
    public final String description() {
        return link.description();
    }

    /** The engine closes the Ethernet link. */
    @Override
    public final void close() {}
}
