package org.taktbus.linux;

import java.util.Objects;
import java.util.OptionalInt;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.linux.xdp.XdpSettings;

/** Settings of a link. Immutable. A kind of link ignores the XDP settings unless it is AF_XDP. */
public final class LinkOptions {
    private final XdpMode xdpMode;
    private final OptionalInt queue;

    private LinkOptions(XdpMode xdpMode, OptionalInt queue) {
        this.xdpMode = xdpMode;
        this.queue = queue;
    }

    /** The best XDP mode on offer, and every queue. */
    public static LinkOptions defaults() {
        return new LinkOptions(XdpMode.AUTO, OptionalInt.empty());
    }

    /** Chooses the XDP mode. */
    public LinkOptions withXdpMode(XdpMode mode) {
        return new LinkOptions(Objects.requireNonNull(mode), queue);
    }

    /**
     * Makes AF_XDP use one queue of the NIC, numbered from 0. Frames that arrive on another are not seen: steer them with
     * {@code ethtool -N}. Without this, it reads every queue (at most eight) and transmits on the first.
     */
    public LinkOptions withQueue(int number) {
        if (number < 0) {
            throw new ConfigurationException("queues are numbered from 0, not " + number);
        }
        return new LinkOptions(xdpMode, OptionalInt.of(number));
    }

    /** The XDP mode. */
    public XdpMode xdpMode() {
        return xdpMode;
    }

    /** The one queue to use. */
    public OptionalInt queue() {
        return queue;
    }

    XdpSettings xdp() {
        return switch (xdpMode) {
            case AUTO -> new XdpSettings(true, true, true, true, queue);
            case ZERO_COPY -> new XdpSettings(true, false, true, false, queue);
            case DRIVER -> new XdpSettings(true, false, false, true, queue);
            case GENERIC -> new XdpSettings(false, true, false, true, queue);
        };
    }
}
