package org.taktbus.mechatrolink.link;

import java.util.List;
import java.util.Map;
import org.taktbus.engine.card.DataLinkSettings;

/** The settings of a station's data link. The maps give each node's PDU size, in the plan's order. */
public record LinkSettings(
        DataLinkSettings.Role role,
        boolean isEventDriven,
        long cycleNanos,
        Map<Integer, Integer> own,
        Map<Integer, Integer> watched)
        implements DataLinkSettings {
    @Override
    public List<Integer> nodes() {
        return List.copyOf(own.keySet());
    }

    @Override
    public List<Integer> monitored() {
        return List.copyOf(watched.keySet());
    }

    @Override
    public int pduSize(int node) {
        return own.getOrDefault(node, watched.getOrDefault(node, 0));
    }
}
