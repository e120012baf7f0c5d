package org.taktbus.pnet.ar;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.taktbus.pnet.link.DataLink;
import org.taktbus.pnet.link.RouteInfo;

/** One port: adds and removes its own address between the ARPM and a link (10.4, Tables 33, 35 and 37). */
public final class Dlpm implements DataLink.Receiver {
    private final Arpm arpm;
    private final int address;
    private final DataLink link;
    private long now;

    Dlpm(Arpm arpm, int address, DataLink link) {
        this.arpm = arpm;
        this.address = address;
        this.link = link;
    }

    /** Where a body is written. */
    public MutableDirectBuffer buffer() {
        return link.transmitBuffer();
    }

    /** The offset for a body, or {@link DataLink#FULL}. */
    public int claim() {
        return link.claim();
    }

    /** Sends the claimed body. It uses the route info up. */
    public boolean send(RouteInfo route, int controlStatus, int format) {
        route.destination().removeFirst();
        route.setMaxRetryNanos(arpm.maxRetryNanos());
        return link.request(route, controlStatus, format);
    }

    void acknowledge(RouteInfo route) {
        route.destination().removeFirst();
        link.response(route);
    }

    /** Itself, ready for frames that arrive at a time. */
    public DataLink.Receiver at(long time) {
        now = time;
        return this;
    }

    /** Takes what its link has received. */
    public void poll(long time) {
        link.poll(at(time));
    }

    @Override
    public void onIndication(RouteInfo route, int controlStatus, int format, DirectBuffer buffer, int offset) {
        route.setPriority(0);
        if (route.source().prepend(address)) {
            arpm.onSend(route, controlStatus, format, buffer, offset, now);
        } else {
            arpm.counters().increment(PnetCounter.ROUTE_ERRORS);
        }
    }

    @Override
    public void onAcknowledge(RouteInfo route) {
        arpm.onAcknowledge(route, now);
    }
}
