package org.taktbus.engine.card;

import java.util.List;

/** What the application layer asks of its {@link DataLink}. Takt implements it; it does not change. */
public interface DataLinkSettings {
    /** What a station is. */
    enum Role {
        /** Sends the commands and gives the tick. */
        C1_MASTER,
        /** Monitors, and exchanges messages. */
        C2_MASTER,
        /** Answers for its nodes, and may monitor others. */
        SLAVE,
        /** Only listens. */
        MONITOR
    }

    /** What this station is. */
    Role role();

    /** Whether a C1 master is to run without a cycle. The others follow what they hear. */
    boolean isEventDriven();

    /** The transmission cycle in nanoseconds; for all but the C1 master, the one to assume at first. */
    long cycleNanos();

    /** The slaves that this station drives or plays. */
    List<Integer> nodes();

    /** The slaves whose commands and responses it reads without taking part. */
    List<Integer> monitored();

    /** The octets of a PDU of one of those nodes. */
    int pduSize(int node);
}
