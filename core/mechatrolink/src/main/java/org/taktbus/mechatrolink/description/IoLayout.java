package org.taktbus.mechatrolink.description;

import java.util.List;
import java.util.stream.Stream;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Direction;
import org.taktbus.engine.spi.Members;
import org.taktbus.engine.spi.Offer;

/** The variables of one direction of DATA_RWA, packed in order from octet 4; Booleans in a row share octets from bit 0. */
public record IoLayout(List<IoLayout.Field> fields, int bits) {
    public static final IoLayout EMPTY = new IoLayout(List.of(), 0);

    /** A variable at a bit offset in the data. */
    public record Field(String name, DataType type, int bit) {}

    /** With one more variable, which must fit in a number of octets. */
    public IoLayout with(String name, DataType type, int room) {
        Members.checkName(name);
        if (fields.stream().anyMatch(field -> field.name().equals(name))) {
            throw new ConfigurationException("'" + name + "' is declared twice");
        }
        if (type.size() == 0) {
            throw new ConfigurationException("'" + name + "' needs a type of a fixed size, not " + type);
        }
        boolean flag = type == DataType.BOOLEAN;
        int at = flag ? bits : Math.ceilDiv(bits, Byte.SIZE) * Byte.SIZE;
        int end = at + (flag ? 1 : type.size() * Byte.SIZE);
        if (end > room * Byte.SIZE) {
            throw new ConfigurationException(
                    "'" + name + "' does not fit: the PDU has " + room + " octets of data; choose a larger one");
        }
        return new IoLayout(
                Stream.concat(fields.stream(), Stream.of(new Field(name, type, at)))
                        .toList(),
                end);
    }

    /** The variables as a plan offers them. */
    public List<Offer> offers(Direction direction) {
        return fields.stream()
                .map(field -> Offer.of(field.name(), direction, field.type(), field.bit())
                        .asPreset())
                .toList();
    }
}
