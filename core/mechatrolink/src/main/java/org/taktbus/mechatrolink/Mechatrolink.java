package org.taktbus.mechatrolink;

import org.taktbus.engine.card.DataLinkSettings;

/**
 * Where a Type 24 program starts. The application layer is that of IEC 61158-6-24. On an Ethernet link it travels in
 * Takt's own frames, which no commercial MECHATROLINK device understands; those need a card.
 */
public final class Mechatrolink {
    private Mechatrolink() {}

    /** Declares a network for this program to command, as its C1 master. */
    public static MasterBuilder master() {
        return new MasterBuilder();
    }

    /** Declares one or more slaves for this program to play. */
    public static DevicesBuilder devices() {
        return new DevicesBuilder();
    }

    /** Declares slaves whose commands and responses this program reads, without ever sending. */
    public static MonitorBuilder monitor() {
        return new MonitorBuilder(DataLinkSettings.Role.MONITOR);
    }

    /** Declares a monitor that also exchanges messages, as the network's one C2 master. */
    public static MonitorBuilder c2Master() {
        return new MonitorBuilder(DataLinkSettings.Role.C2_MASTER);
    }
}
