package org.taktbus.pnet.apdu;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.taktbus.pnet.link.DataLink;
import org.taktbus.pnet.service.Target;

/**
 * A request, written and read where it lies (5.1.2, Figures 7, 9 and 10). Reusable.
 *
 * <pre>
 * Identifier (2 | Code + 3)   Offset/Attribute (0 | 2 | 4)   Data | RequestedLength (1 | 2)   Sequence (0 | 1)
 * </pre>
 */
public final class RequestApdu {
    public static final int FIRST = 0;
    public static final int FOLLOWING = 1;
    public static final int LAST = 2;

    private static final int ID_BITS = 0xFF_FFFF;
    private static final int CODE_SHIFT = 24;

    public int instruction;
    public boolean flat;
    public int id;

    /** An offset in octets, or if negative an attribute. */
    public int offset;

    public int bit = Target.NO_BIT;

    /** The RequestedLength of a load; otherwise the octets of data. */
    public int length;

    public int sequence;

    /** Where the data is, in the buffer that was decoded or that is given to {@link #encode}. */
    public int dataAt;

    /** The ControlStatus octet. */
    public int controlStatus() {
        return instruction | (flat ? Readings.FLAT : 0);
    }

    /** Writes the body, which must fit 63 octets, and gives the Data-field-format octet (Table 12, actions 13 to 22). */
    public int encode(MutableDirectBuffer buffer, int start, DirectBuffer data) {
        boolean wide = offset != (short) offset;
        boolean complex = wide || bit != Target.NO_BIT || id != (short) id;
        int at = start;
        if (complex) {
            int code = (bit == Target.NO_BIT ? 0 : Readings.CODE_BIT_ADDRESSING | bit)
                    | (wide ? Readings.CODE_WIDE_OFFSET : 0);
            at = put(buffer, at, code << CODE_SHIFT | (id & ID_BITS), Integer.BYTES);
        } else {
            at = put(buffer, at, id, Short.BYTES);
        }
        if (offset != 0) {
            at = put(buffer, at, offset, wide ? Integer.BYTES : Short.BYTES);
        }
        if (Instruction.loads(instruction)) {
            at = put(buffer, at, length, length > 0xFF ? Short.BYTES : 1);
        } else {
            buffer.putBytes(at, data, dataAt, length);
            at += length;
        }
        if (Instruction.isSegmented(instruction)) {
            at = put(buffer, at, sequence, 1);
        }
        return (complex ? Readings.COMPLEX : 0) | (offset != 0 ? Readings.HAS_OFFSET : 0) | (at - start);
    }

    /** Reads a request, and tells whether it is well formed. It reads no further than the length in the format. */
    public boolean decode(int controlStatus, int format, DirectBuffer buffer, int start) {
        instruction = Instruction.of(controlStatus);
        flat = (controlStatus & Readings.FLAT) != 0;
        boolean complex = (format & Readings.COMPLEX) != 0;
        boolean segmented = Instruction.isSegmented(instruction);
        int end = start + (format & DataLink.MAX_DLSDU) - (segmented ? 1 : 0);
        int at = start + (complex ? Integer.BYTES : Short.BYTES);
        if (instruction == Instruction.ERROR || at >= end) {
            return false;
        }
        int word = get(buffer, start, at - start);
        int code = complex ? word >>> CODE_SHIFT : 0;
        id = word << Byte.SIZE >> Byte.SIZE;
        bit = (code & Readings.CODE_BIT_ADDRESSING) != 0 ? code & Readings.CODE_BIT_NUMBER : Target.NO_BIT;
        int offsetSize = (format & Readings.HAS_OFFSET) == 0
                ? 0
                : (code & Readings.CODE_WIDE_OFFSET) != 0 ? Integer.BYTES : Short.BYTES;
        dataAt = at + offsetSize;
        length = end - dataAt;
        if (length < 1) {
            return false;
        }
        offset = offsetSize == 0 ? 0 : get(buffer, at, offsetSize);
        if (Instruction.loads(instruction)) {
            if (length > Short.BYTES) {
                return false;
            }
            length = get(buffer, dataAt, length) & 0xFFFF;
        }
        sequence = segmented ? get(buffer, end, 1) : FIRST;
        return sequence <= LAST;
    }

    /** The octets before a response's data (Figure 8). Takt sends none, and skips those that it receives. */
    public static int responseOffsetSize(int format) {
        if ((format & Readings.HAS_OFFSET) == 0) {
            return 0;
        }
        return (format & Readings.WIDE_RESPONSE_OFFSET) != 0 ? Integer.BYTES : Short.BYTES;
    }

    /** Writes a number of 1, 2 or 4 octets, and gives the offset after it. */
    public static int put(MutableDirectBuffer buffer, int at, int value, int size) {
        switch (size) {
            case 1 -> buffer.putByte(at, (byte) value);
            case Short.BYTES -> buffer.putShort(at, (short) value, Readings.ORDER);
            default -> buffer.putInt(at, value, Readings.ORDER);
        }
        return at + size;
    }

    /** Reads an Unsigned8, an Integer16 or an Integer32. */
    public static int get(DirectBuffer buffer, int at, int size) {
        return switch (size) {
            case 1 -> buffer.getByte(at) & 0xFF;
            case Short.BYTES -> buffer.getShort(at, Readings.ORDER);
            default -> buffer.getInt(at, Readings.ORDER);
        };
    }
}
