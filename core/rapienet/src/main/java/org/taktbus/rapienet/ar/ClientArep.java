package org.taktbus.rapienet.ar;

import java.util.ArrayList;
import java.util.List;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;
import org.taktbus.rapienet.codec.Apdu;
import org.taktbus.rapienet.service.StatusCode;

/** The client of a PTC-AR (6.2.1): matches responses to open requests by InvokeID, and ends the others on a timer. */
public final class ClientArep extends Arep implements Scheduled {
    private final List<Transaction> open = new ArrayList<>(QUEUE);
    private final Apdu header = new Apdu();
    private final long timeoutNanos;
    private int lastInvokeId;

    /** An endpoint towards one server. */
    public ClientArep(Entity entity, int server, int relationship, long timeoutNanos) {
        super(entity, server, relationship, Apdu.RESPONSE);
        this.timeoutNanos = timeoutNanos;
        header.kind = Apdu.REQUEST;
        header.relationship = relationship;
    }

    /** Queues a request and hands it to the link, or confirms it negatively at once. */
    public void request(Transaction transaction, long now) {
        if (open.size() == QUEUE) {
            entity.counters.increment(ArCounter.REFUSED_MESSAGES);
            transaction.confirm(StatusCode.QUEUE_FULL, now);
            return;
        }
        transaction.invokeId = ++lastInvokeId;
        transaction.sent = false;
        transaction.expiry = now + timeoutNanos;
        open.add(transaction);
        flush();
    }

    private void flush() {
        for (int i = 0; i < open.size(); i++) {
            Transaction transaction = open.get(i);
            if (!transaction.sent) {
                header.session = entity.wire.session();
                header.sequence = transaction.invokeId;
                transaction.sent = entity.send(remote, header, transaction);
                if (!transaction.sent) {
                    return;
                }
            }
        }
    }

    @Override
    public void onCycle(long now) {
        while (!open.isEmpty() && open.getFirst().expiry <= now) {
            entity.counters.increment(ArCounter.TIMEOUTS);
            open.removeFirst().confirm(StatusCode.TIMEOUT, now);
        }
        flush();
    }

    @Override
    @Nullable
    ArCounter onApdu(Apdu apdu, DirectBuffer buffer, int body, long now) {
        for (int i = 0; i < open.size() && apdu.session == entity.wire.session(); i++) {
            Transaction transaction = open.get(i);
            if (transaction.invokeId == apdu.sequence) {
                StatusCode failure = apdu.statusCode();
                if (apdu.service != transaction.service()
                        || (failure == null && !transaction.accept(buffer, body, apdu.length))) {
                    return ArCounter.BAD_FRAMES;
                }
                open.remove(i).confirm(failure, now);
                return null;
            }
        }
        return ArCounter.LATE_REPLIES;
    }
}
