package org.taktbus.hse.cycle;

import static java.nio.ByteOrder.BIG_ENDIAN;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.agrona.collections.Int2ObjectHashMap;
import org.taktbus.engine.ValueType;
import org.taktbus.engine.spi.Counters;
import org.taktbus.engine.spi.EventLog;
import org.taktbus.engine.spi.Image;
import org.taktbus.engine.spi.Slot;
import org.taktbus.engine.spi.StationContext;
import org.taktbus.hse.apdu.Header;
import org.taktbus.hse.apdu.Service;
import org.taktbus.hse.net.IpFrame;
import org.taktbus.hse.plan.Shape;
import org.taktbus.hse.session.MulticastEndpoint;

/** Puts the reports of one group into the process image, and knows whose are stale. */
final class Subscriber {
    private static final class Subscription {
        final int fdaAddress;
        final int source;
        final Slot slot;
        final Shape shape;
        long freshUntil;
        int number;
        boolean mismatchTold;

        Subscription(int fdaAddress, int source, Slot slot, Shape shape) {
            this.fdaAddress = fdaAddress;
            this.source = source;
            this.slot = slot;
            this.shape = shape;
        }
    }

    private final Int2ObjectHashMap<Subscription> byAddress = new Int2ObjectHashMap<>();
    private final List<List<Subscription>> byPosition;
    private final MulticastEndpoint endpoint =
            new MulticastEndpoint(MulticastEndpoint.Role.SUBSCRIBER, address -> byAddress.get(address) != null);
    private final Image image;
    private final Counters<ReportCounter> counters;
    private final EventLog<ReportEvent> events;
    private final long lossNanos;

    Subscriber(StationContext context, Counters<ReportCounter> counters, int nodes, long lossNanos) {
        this.byPosition =
                Stream.<List<Subscription>>generate(ArrayList::new).limit(nodes).toList();
        this.image = context.image();
        this.counters = counters;
        this.events = context.events(ReportEvent.class);
        this.lossNanos = lossNanos;
        endpoint.open();
    }

    /** Subscribes to a variable from one address, or from any for 0. */
    void add(int position, int fdaAddress, int source, Slot slot, ValueType type) {
        Subscription subscription = new Subscription(fdaAddress, source, slot, new Shape(type));
        byAddress.put(fdaAddress, subscription);
        byPosition.get(position).add(subscription);
    }

    /** Takes a whole UDP frame for the group. */
    void onFrame(DirectBuffer buffer, int frame, long now) {
        int source = IpFrame.source(buffer, frame);
        int end = IpFrame.end(buffer, frame);
        for (int apdu = IpFrame.payload(buffer, frame); apdu < end; ) {
            MulticastEndpoint.Transition verdict = endpoint.receive(buffer, apdu, end - apdu);
            if (verdict == MulticastEndpoint.Transition.R3) {
                take(buffer, apdu, source, now);
            } else if (verdict != MulticastEndpoint.Transition.NONE) {
                counters.increment(ReportCounter.REPORTS_INVALID);
            }
            int length = Header.wholeLength(buffer, apdu, end - apdu);
            apdu = length == 0 ? end : apdu + length;
        }
    }

    private void take(DirectBuffer buffer, int apdu, int source, long now) {
        Subscription one = byAddress.get(Header.address(buffer, apdu));
        Service service = Header.service(buffer, apdu);
        int before = service == Service.REPORT || service == Service.REPORT_ON_CHANGE
                ? Integer.BYTES
                : service == Service.REPORT_SUBINDEX || service == Service.REPORT_ON_CHANGE_SUBINDEX
                        ? 2 * Integer.BYTES
                        : 0;
        if (one == null || before == 0 || (one.source != 0 && one.source != source)) {
            counters.increment(ReportCounter.REPORTS_INVALID);
            return;
        }
        int size = Header.bodySize(buffer, apdu) - before;
        if (size != one.shape.size()) {
            counters.increment(ReportCounter.REPORTS_INVALID);
            if (!one.mismatchTold) {
                one.mismatchTold = true;
                events.post(ReportEvent.REPORT_MISMATCH, one.slot.node(), one.fdaAddress, one.shape.size(), size, 0);
            }
            return;
        }
        if ((Header.options(buffer, apdu) & Header.NUMBER) != 0) {
            int number = buffer.getInt(Header.trailer(buffer, apdu), BIG_ENDIAN);
            // A stale value takes any number, which is how a publisher that has restarted gets back in.
            if (now < one.freshUntil && number - one.number <= 0) {
                counters.increment(ReportCounter.REPORTS_DUPLICATE);
                return;
            }
            one.number = number;
        }
        one.shape.fromWire(buffer, apdu + Header.SIZE + before, image.buffer(), one.slot.offset());
        one.freshUntil = now + lossNanos;
        image.refresh(one.slot.validity(), one.freshUntil);
        counters.increment(ReportCounter.REPORTS_RECEIVED);
    }

    boolean hasAny(int position) {
        return !byPosition.get(position).isEmpty();
    }

    /** Whether all of a node's values are fresh; if not, and it is asked to, it says which is not. */
    boolean isFresh(int position, long now, boolean tell) {
        List<Subscription> all = byPosition.get(position);
        for (int i = 0; i < all.size(); i++) {
            if (now >= all.get(i).freshUntil) {
                if (tell) {
                    events.post(ReportEvent.REPORTS_STALE, all.get(i).slot.node(), all.get(i).fdaAddress, lossNanos);
                }
                return false;
            }
        }
        return true;
    }
}
