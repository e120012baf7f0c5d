package org.taktbus.pnet.real;

import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.spi.Station;
import org.taktbus.pnet.link.DataLink;
import org.taktbus.pnet.link.RouteInfo;

/** What a server remembers of one proxy: its latest request, and the response, so that a repeat is not carried out. */
final class Session {
    /** The request's routes and transaction number. */
    final RouteInfo route = new RouteInfo();

    /** The response; while the answer is delayed, the request. */
    final UnsafeBuffer body = new UnsafeBuffer(new byte[DataLink.MAX_DLSDU]);

    int controlStatus;
    int format;

    /** When a delayed request is to be served, or {@link Station#NEVER}. */
    long due = Station.NEVER;

    long forgetAt;

    void begin(RouteInfo request) {
        route.source().set(request.source());
        route.destination().set(request.destination());
        route.setConfirmed(request.isConfirmed());
        route.setTransaction(request.transaction());
        due = Station.NEVER;
    }
}
