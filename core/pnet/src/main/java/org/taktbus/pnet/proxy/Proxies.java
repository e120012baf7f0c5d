package org.taktbus.pnet.proxy;

import java.util.ArrayList;
import java.util.List;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;
import org.taktbus.engine.spi.Station;
import org.taktbus.pnet.ar.Arpm;
import org.taktbus.pnet.ar.PnetCounter;
import org.taktbus.pnet.ar.Rep;
import org.taktbus.pnet.ar.Settings;
import org.taktbus.pnet.link.RouteInfo;
import org.taktbus.pnet.service.ErrorCode;
import org.taktbus.pnet.service.PnetClient;

/** All proxies of one node. A response finds its proxy by the origin in its transaction number. */
public final class Proxies implements Rep {
    private final Arpm arpm;
    private final Settings settings;
    private final List<Proxy> proxies = new ArrayList<>();
    private int firstOrigin;
    private long deadline = Station.NEVER;

    /** Proxies to attach to a node's router. */
    public Proxies(Arpm arpm, Settings settings) {
        this.arpm = arpm;
        this.settings = settings;
    }

    /** Takes a number that differs from run to run, so that no server takes a new request for an old one. */
    public void start(int session) {
        firstOrigin = session;
    }

    int firstOrigin() {
        return firstOrigin;
    }

    /** Adds a proxy, before the run. Proxies with different routes may share an address. */
    public Proxy add(int address, Proxy.User user) {
        proxies.add(new Proxy(this, address, proxies.size(), user));
        return proxies.getLast();
    }

    /** The node's router. */
    public Arpm arpm() {
        return arpm;
    }

    /** The node's settings. */
    public Settings settings() {
        return settings;
    }

    /** No proxy needs to run before this. */
    public long deadline() {
        return deadline;
    }

    void wakeAt(long time) {
        deadline = Math.min(deadline, time);
    }

    /** Runs the timers that are due. */
    public void onTime(long now) {
        if (now >= deadline) {
            deadline = Station.NEVER;
            for (int i = 0; i < proxies.size(); i++) {
                proxies.get(i).onTime(now);
                wakeAt(proxies.get(i).timer());
            }
        }
    }

    @Override
    public boolean accepts(int address) {
        return address > PnetClient.SERVER_ENDPOINT;
    }

    @Override
    public void onSend(RouteInfo route, int controlStatus, int format, DirectBuffer buffer, int offset, long now) {
        Proxy proxy = find(route);
        if (route.isConfirmed()) {
            arpm.counters().increment(PnetCounter.ROUTE_ERRORS);
            arpm.respond(route, ErrorCode.ROUTE_ERROR.code(), buffer, offset, 0);
        } else if (proxy == null) {
            arpm.counters().increment(PnetCounter.LATE_REPLIES);
        } else {
            proxy.onResponse(route.transaction(), controlStatus, format, buffer, offset, now);
        }
    }

    @Override
    public void onAcknowledge(RouteInfo route, long now) {
        Proxy proxy = find(route);
        if (proxy != null) {
            proxy.onAcknowledge(route.transaction());
        }
    }

    private @Nullable Proxy find(RouteInfo route) {
        int index = (int) (route.transaction() >>> Integer.SIZE) - firstOrigin;
        Proxy proxy = index >= 0 && index < proxies.size() ? proxies.get(index) : null;
        return proxy != null && proxy.address() == route.destination().get(0) ? proxy : null;
    }
}
