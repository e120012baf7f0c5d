package org.taktbus.powerlink.plan;

import java.util.Optional;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Direction;

/**
 * A name for some bits of a CiA 302-4 process image, as {@code xap.xml} gives it.
 *
 * @param type empty if the file's is not known
 */
public record ImageName(
        String where, String name, Direction direction, Optional<DataType> type, long bitOffset, int bits) {}
