package org.taktbus.pnet.ar;

import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.DataType;
import org.taktbus.engine.ValueType;
import org.taktbus.engine.spi.Members;
import org.taktbus.pnet.apdu.Packing;
import org.taktbus.pnet.model.PnetDevice;
import org.taktbus.pnet.model.PnetVariable;

/** Where a variable or one of its members lies on the wire. */
public record Location(PnetVariable variable, DataType type, Packing packing, int offset) {
    /** Resolves a name, a number or a member's path; throws a {@code ConfigurationException} if there is none. */
    public static Location of(PnetDevice device, String name) {
        Members.Found<PnetVariable> found = Members.find(device.variables(), name);
        ValueType.Member member = found.member();
        if (found.variable().kind() == PnetVariable.Kind.FIFO && !member.path().isEmpty()) {
            throw new ConfigurationException("'" + found.variable().name() + "' is a FIFO, whose elements move whole");
        }
        return new Location(
                found.variable(),
                member.type().dataType(),
                new Packing(member.type()),
                new Packing(found.variable().type()).wireOffset(member.offset()));
    }
}
