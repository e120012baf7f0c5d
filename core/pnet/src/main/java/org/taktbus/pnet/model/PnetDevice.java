package org.taktbus.pnet.model;

import java.util.List;
import org.taktbus.engine.spi.Members;

/** The variables of one kind of node. The controller and the device are built from the same one. Immutable. */
public final class PnetDevice {
    private final List<PnetVariable> variables;

    private PnetDevice(List<PnetVariable> variables) {
        Members.checkDistinct(variables);
        this.variables = variables;
    }

    /** A device with these variables; with none, a plain gateway. */
    public static PnetDevice of(PnetVariable... variables) {
        return new PnetDevice(List.of(variables));
    }

    /** Its variables. */
    public List<PnetVariable> variables() {
        return variables;
    }
}
