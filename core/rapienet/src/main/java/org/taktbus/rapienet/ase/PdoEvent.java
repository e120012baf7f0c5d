package org.taktbus.rapienet.ase;

import org.taktbus.engine.NetworkEvent;
import org.taktbus.engine.spi.EventType;

/** What goes wrong between nodes. */
public enum PdoEvent implements EventType {
    CHANNEL_SILENT,
    WRONG_MAPPING,
    WRONG_DEVICE,
    NO_IDENTITY,
    NODE_RESTARTED,
    NOT_RECEIVING;

    @Override
    public NetworkEvent.Severity severity() {
        return this == WRONG_MAPPING || this == WRONG_DEVICE
                ? NetworkEvent.Severity.ERROR
                : NetworkEvent.Severity.WARNING;
    }

    @Override
    public String describe(long a, long b, long c, long d) {
        return switch (this) {
            case CHANNEL_SILENT ->
                "nothing on channel " + b + " of node " + a + " for " + c
                        + " cycles; check that node's power, its PDOs and the cables";
            case WRONG_MAPPING ->
                "channel " + b + " of node " + a + ": expected " + c + " octets, found " + d
                        + ", or other types, trigger or interval; give both ends the same PDO";
            case WRONG_DEVICE ->
                "Identify: expected vendor 0x%X and product 0x%X, found 0x%X and 0x%X; check the node's id"
                        .formatted(a, b, c, d);
            case NO_IDENTITY -> "Identify: no response; check the node's power and id, and the cables";
            case NODE_RESTARTED -> "the node has restarted";
            case NOT_RECEIVING ->
                "the node does not receive the controller's PDOs; give both ends the same description, and check the cables";
        };
    }
}
