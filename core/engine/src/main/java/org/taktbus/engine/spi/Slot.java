package org.taktbus.engine.spi;

import org.taktbus.engine.DataType;
import org.taktbus.engine.Direction;
import org.taktbus.engine.Variable;

/**
 * A variable's place in the image.
 *
 * @param offset where its octets start, little-endian; a Boolean is one octet, 0 or 1
 * @param validity for an input, what to give to {@link Image#refresh}
 */
public record Slot(int node, Offer offer, int offset, int validity) implements Variable {
    @Override
    public String name() {
        return offer.name();
    }

    @Override
    public DataType type() {
        return offer.type();
    }

    @Override
    public int size() {
        return offer.size();
    }

    @Override
    public Direction direction() {
        return offer.direction();
    }

    /** The protocol's own number for it. */
    public long key() {
        return offer.key();
    }
}
