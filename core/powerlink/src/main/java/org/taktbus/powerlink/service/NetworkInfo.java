package org.taktbus.powerlink.service;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a managing node has published to all nodes. Immutable. */
public interface NetworkInfo {
    /** Which service it is. */
    InfoService service();

    /** The nodes that it lists, in rising order; none for {@link InfoService#TIME}. */
    List<Integer> nodes();

    /** For {@link InfoService#NODE_STATES}, each listed node's state; otherwise empty. */
    Map<Integer, DeviceState> states();

    /** For {@link InfoService#TIME}, the time to the millisecond, taken as UTC. */
    Optional<Instant> time();
}
