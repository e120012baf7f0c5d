package org.taktbus.pnet.station;

import java.util.List;
import org.taktbus.pnet.model.PnetDevice;
import org.taktbus.pnet.model.Port;

/** A node of a plan, and where it is connected. */
public record Node(int id, PnetDevice device, List<Port> ports) {
    /** The same on the plan's own link, for the simulator. */
    Node withoutOwnLinks() {
        return new Node(
                id,
                device,
                ports.stream()
                        .map(port -> Port.on(port.network(), port.address()))
                        .toList());
    }
}
