package org.taktbus.mechatrolink.message;

import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;
import org.taktbus.engine.card.DataLink;
import org.taktbus.engine.spi.Station;
import org.taktbus.mechatrolink.pdu.Address;
import org.taktbus.mechatrolink.pdu.MessagePdu;

/** The message requester (8.3.2): one transaction at a time. */
final class Requester {
    private static final long TIMEOUT = 5_000_000_000L;

    private enum Stage {
        WAIT_REQUEST,
        SENDING,
        WAIT_CONFIRM
    }

    private final int address;
    private Stage stage = Stage.WAIT_REQUEST;
    private @Nullable Exchange<?> first;
    private @Nullable Exchange<?> last;

    /** Null once its user has been told, while its response may still come. */
    private @Nullable Exchange<?> current;

    private int peer;
    private boolean confirmed;
    private long timeoutAt = Station.NEVER;

    Requester(int address) {
        this.address = address;
    }

    void add(Exchange<?> exchange) {
        if (last == null) {
            first = exchange;
        } else {
            last.next = exchange;
        }
        last = exchange;
    }

    boolean wantsToSend() {
        return stage == Stage.WAIT_REQUEST && first != null;
    }

    void send(DataLink link) {
        Exchange<?> exchange = take();
        if (exchange != null) {
            current = exchange;
            peer = exchange.node;
            confirmed = exchange.confirmed;
            stage = Stage.SENDING;
            link.outgoingMessage().putBytes(0, exchange.request, 0, exchange.request.capacity());
            link.sendMessage(address, peer, exchange.request.capacity());
        }
    }

    private @Nullable Exchange<?> take() {
        Exchange<?> exchange = first;
        first = exchange == null ? null : exchange.next;
        if (first == null) {
            last = null;
        }
        return exchange;
    }

    void onSent(boolean acknowledged, long now) {
        if (stage != Stage.SENDING) {
            return;
        }
        if (!acknowledged || !confirmed) {
            tell(acknowledged ? Exchange.Outcome.DONE : Exchange.Outcome.UNDELIVERED);
        }
        // Nothing ties a response to its request, so one that may still come is waited out even when nobody wants it.
        stage = confirmed ? Stage.WAIT_CONFIRM : Stage.WAIT_REQUEST;
        timeoutAt = confirmed ? now + (acknowledged ? TIMEOUT : TIMEOUT / 2) : Station.NEVER;
    }

    /** Takes a message if it is the awaited response, which may overtake a lost acknowledgement. */
    boolean offer(int sender, DirectBuffer message, int length) {
        if (stage == Stage.WAIT_REQUEST
                || !confirmed
                || sender != peer
                || (sender <= Address.C2_MASTER && MessagePdu.responder(message, 0) == address)) {
            return false;
        }
        if (current != null) {
            current.keep(message, length);
        }
        end(Exchange.Outcome.DONE);
        return true;
    }

    void onTime(long now) {
        if (now >= timeoutAt) {
            end(Exchange.Outcome.UNANSWERED);
        }
    }

    long deadline() {
        return timeoutAt;
    }

    void abort() {
        tell(Exchange.Outcome.ABORTED);
        for (Exchange<?> waiting = take(); waiting != null; waiting = take()) {
            waiting.end(Exchange.Outcome.ABORTED);
        }
    }

    private void end(Exchange.Outcome outcome) {
        tell(outcome);
        stage = Stage.WAIT_REQUEST;
        timeoutAt = Station.NEVER;
    }

    private void tell(Exchange.Outcome outcome) {
        if (current != null) {
            current.end(outcome);
            current = null;
        }
    }
}
