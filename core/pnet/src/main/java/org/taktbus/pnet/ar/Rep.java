package org.taktbus.pnet.ar;

import org.agrona.DirectBuffer;
import org.taktbus.pnet.link.RouteInfo;

/** What the ARPM delivers to: the endpoints of one node. */
public interface Rep {
    /** Whether an endpoint is in use at this address. */
    boolean accepts(int address);

    /** AR Send indication. The destination route starts with the endpoint's address. */
    void onSend(RouteInfo route, int controlStatus, int format, DirectBuffer buffer, int offset, long now);

    /** A request of this node was acknowledged. */
    default void onAcknowledge(RouteInfo route, long now) {}
}
