package org.taktbus.pnet.apdu;

import java.nio.ByteOrder;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.ValueType;

/**
 * Everything on the wire that IEC 61158-6-4:2007 does not state legibly. None of it has been compared with a real
 * device. The manual lists the same items: change both together.
 */
public final class Readings {
    /** Inferred: every number goes most significant octet first. Table 5 shows it for Integer16 only. */
    public static final ByteOrder ORDER = ByteOrder.BIG_ENDIAN;

    /** Inferred from the label order of Figure 5: ControlStatus bit 4 selects flat addressing. */
    public static final int FLAT = 0x08;

    /** Inferred from the label order of Figure 6: Data-field-format bit 7 announces an Offset/Attribute. */
    public static final int HAS_OFFSET = 0x40;

    /** Inferred likewise: in a request, bit 8 announces a complex identifier. */
    public static final int COMPLEX = 0x80;

    /** Inferred from Table 2: in a response, bit 8 makes the Offset/Attribute an Integer32. */
    public static final int WIDE_RESPONSE_OFFSET = 0x80;

    /** Inferred from the label order of Figure 10: the Code octet's Bit-no. */
    public static final int CODE_BIT_NUMBER = 0x07;

    /** Inferred likewise: the offset is an Integer32. */
    public static final int CODE_WIDE_OFFSET = 0x40;

    /** Inferred likewise: bit addressing. */
    public static final int CODE_BIT_ADDRESSING = 0x80;

    /** Chosen: the value of a pad octet. It is ignored on receipt. */
    public static final byte PAD = 0;

    /** Chosen: MaxDataSize unless it is configured. */
    public static final int DEFAULT_MAX_DATA_SIZE = 54;

    /** The largest MaxDataSize that fits a body of 63 octets with any addressing. */
    public static final int LARGEST_MAX_DATA_SIZE = 55;

    /** Inferred: the type identifiers of Table 7 are decimal. This one is Complex. */
    public static final int COMPLEX_TYPE = 61;

    /** Likewise, a FIFO. */
    public static final int FIFO_TYPE = 63;

    private Readings() {}

    /** Inferred: Table 7 read as decimal. Chosen: octet strings and longer Unicode strings are arrays. */
    public static int typeIdentifier(ValueType type) {
        if (type.form() != ValueType.Form.BASIC) {
            return type.form() == ValueType.Form.BITS ? 62 : COMPLEX_TYPE;
        }
        return switch (type.dataType()) {
            case INTEGER16 -> 34;
            case INTEGER32 -> 35;
            case REAL32 -> 36;
            case REAL64 -> 37;
            case VISIBLE_STRING -> 40;
            case BOOLEAN -> 43;
            case UNSIGNED8 -> 48;
            case INTEGER8 -> 49;
            case UNSIGNED16 -> 50;
            case UNICODE_STRING -> type.count() == 1 ? 51 : COMPLEX_TYPE;
            case OCTET_STRING -> COMPLEX_TYPE;
            default ->
                throw new ConfigurationException("P-NET has no " + type.dataType() + "; it has BOOLEAN, INTEGER8, "
                        + "INTEGER16, INTEGER32, UNSIGNED8, UNSIGNED16, REAL32, REAL64, strings and bit strings");
        };
    }

    /** Chosen: a String is its count and then its full capacity. */
    static int stringOctets(int capacity) {
        return 1 + capacity;
    }

    /** Inferred from Tables 4 and 5: only a nested structure is padded to an even size. */
    static boolean isPaddedWhenNested(ValueType type) {
        return type.form() == ValueType.Form.STRUCTURE;
    }

    /** Chosen, after Table 4 and against 5.2.3: the rows of an array of arrays follow each other without a pad. */
    static boolean continuesRow(ValueType parent, ValueType child) {
        return parent.form() == ValueType.Form.ARRAY && child.form() == ValueType.Form.ARRAY;
    }

    /** Inferred: a good response repeats the instruction. Chosen: it has neither the flat bit nor an offset. */
    public static int responseStatus(int instruction, int dataErrors) {
        return instruction | dataErrors;
    }

    /** Chosen: Store, And and Or are answered without data, and Test-And-Set with the one octet as it was. */
    public static int responseLength(int instruction, int requestedLength) {
        return Instruction.loads(instruction) ? requestedLength : instruction == Instruction.TEST_AND_SET ? 1 : 0;
    }

    /** Chosen: Test-And-Set sets the bits of its operand. */
    public static int testAndSet(int before, int operand) {
        return before | operand;
    }

    /** Chosen: a bit travels as a Boolean octet, in both directions. */
    public static int bitAsOctet(int octet, int bit) {
        return octet >>> bit & 1;
    }

    /** Chosen: a later segment repeats the identifier, with the offset advanced by the octets already moved. */
    public static int segmentOffset(int start, int moved) {
        return start + moved;
    }

    /** Inferred: in flat addressing the identifier is the address. Chosen: an offset is added to it. */
    public static long flatAddress(int id, int offset) {
        return (long) id + offset;
    }
}
