package org.taktbus.cli.live;

import java.util.Locale;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.LinkProvider;
import org.taktbus.linux.Links;

/** The values of {@code --link}. */
public enum LinkKind {
    AUTO,
    SIM,
    PACKET,
    XDP;

    /** The link of this kind on an interface. */
    public LinkProvider on(String iface) {
        return switch (this) {
            case AUTO, PACKET -> Links.afPacket(iface);
            case XDP -> Links.afXdp(iface);
            case SIM ->
                throw new ConfigurationException("--link sim joins nothing outside its process: use it with takt demo");
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
