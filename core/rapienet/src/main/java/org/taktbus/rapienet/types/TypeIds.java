package org.taktbus.rapienet.types;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.DataType;
import org.taktbus.engine.ValueType;

/** The 16 basic data types and their identifiers (IEC 61158-5-21, 5.3). */
public final class TypeIds {
    /** What {@link #of} gives for a type that the standard lacks. */
    public static final int NONE = 0;

    private TypeIds() {}

    /** The identifier of a type, or {@link #NONE}. */
    public static int of(DataType type) {
        return switch (type) {
            case BOOLEAN -> 1;
            case INTEGER8 -> 2;
            case INTEGER16 -> 3;
            case INTEGER32 -> 4;
            case UNSIGNED8 -> 5;
            case UNSIGNED16 -> 6;
            case UNSIGNED32 -> 7;
            case REAL32 -> 8;
            case VISIBLE_STRING -> 9;
            case OCTET_STRING -> 10;
            case UNICODE_STRING -> 11;
            case TIME_OF_DAY -> 12;
            case TIME_DIFFERENCE -> 13;
            case REAL64 -> 17;
            case INTEGER64 -> 21;
            case UNSIGNED64 -> 27;
            default -> NONE;
        };
    }

    /** Throws a {@link ConfigurationException} unless a type is built from the standard's alone. */
    public static void check(ValueType type) {
        if (type.isConstructed()) {
            IntStream.range(0, type.form() == ValueType.Form.ARRAY ? 1 : type.count())
                    .forEach(i -> check(type.child(i)));
        } else if (type.form() == ValueType.Form.BITS || of(type.dataType()) == NONE) {
            throw new ConfigurationException("Type 21 has no " + type + "; it has "
                    + Arrays.stream(DataType.values())
                            .filter(other -> of(other) != NONE)
                            .toList());
        }
    }
}
