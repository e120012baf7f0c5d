package org.taktbus.pnet.apdu;

import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Value;
import org.taktbus.engine.ValueType;

/**
 * Converts values of one type between the engine's form and the wire's, with its alignment (5.2.1 to 5.2.3). Immutable;
 * converting between buffers does not allocate.
 */
public final class Packing {
    private static final int LONGEST_STRING = 0xFF;

    private enum Form {
        NUMBER,
        BOOLEAN,
        STRING
    }

    /** Neighbouring values of one form and width. A string is one value. */
    private record Run(Form form, int plain, int wire, int width, int octets) {}

    private final ValueType type;
    private final Run[] runs;
    private final int size;

    /** Lays a type out; throws a {@code ConfigurationException} if P-NET lacks it. */
    public Packing(ValueType type) {
        List<Run> found = new ArrayList<>();
        this.type = type;
        this.size = place(type, 0, 0, found);
        this.runs = found.toArray(Run[]::new);
    }

    /** Adds the runs of a value, and gives the wire offset after it. */
    private static int place(ValueType type, int plain, int wire, List<Run> runs) {
        if (!type.isConstructed()) {
            return placeLeaves(type, 1, plain, wire, runs);
        }
        if (type.form() == ValueType.Form.ARRAY && isNumber(type.child(0))) {
            // No pad comes between numbers of one size, so a long array costs no more than a short one.
            return placeLeaves(type.child(0), type.count(), plain, type.child(0).size() == 1 ? wire : even(wire), runs);
        }
        int from = plain;
        int at = wire;
        for (int index = 0; index < type.count(); index++) {
            ValueType child = type.child(index);
            boolean oneOctetBasic = isNumber(child) && child.size() == 1;
            at = place(child, from, oneOctetBasic || Readings.continuesRow(type, child) ? at : even(at), runs);
            at = Readings.isPaddedWhenNested(child) ? even(at) : at;
            from += child.size();
        }
        return at;
    }

    private static boolean isNumber(ValueType type) {
        return type.form() == ValueType.Form.BASIC && type.dataType().size() != 0;
    }

    private static int even(int offset) {
        return offset + (offset & 1);
    }

    private static int placeLeaves(ValueType type, int count, int plain, int wire, List<Run> runs) {
        Readings.typeIdentifier(type);
        DataType basic = type.dataType();
        if (basic == DataType.VISIBLE_STRING) {
            if (type.size() > LONGEST_STRING) {
                throw new ConfigurationException("a P-NET string has at most 255 characters, not " + type.size());
            }
            runs.add(new Run(Form.STRING, plain, wire, 1, type.size()));
            return wire + Readings.stringOctets(type.size());
        }
        Form form = basic == DataType.BOOLEAN ? Form.BOOLEAN : Form.NUMBER;
        int width = basic == DataType.UNICODE_STRING ? Character.BYTES : Math.max(1, basic.size());
        int octets = count * type.size();
        Run last = runs.isEmpty() ? null : runs.getLast();
        if (last != null && last.form == form && last.width == width && last.wire + last.octets == wire) {
            runs.set(runs.size() - 1, new Run(form, last.plain, last.wire, width, last.octets + octets));
        } else {
            runs.add(new Run(form, plain, wire, width, octets));
        }
        return wire + octets;
    }

    /** The octets on the wire. */
    public int size() {
        return size;
    }

    /** Where the member that starts at an offset of the engine's form starts on the wire. */
    public int wireOffset(int plainOffset) {
        int index = runs.length - 1;
        while (runs[index].plain > plainOffset) {
            index--;
        }
        return runs[index].wire + plainOffset - runs[index].plain;
    }

    /** Writes a value as it goes on the wire. */
    public void pack(DirectBuffer plain, int from, MutableDirectBuffer wire, int to) {
        int end = 0;
        for (Run run : runs) {
            for (; end < run.wire; end++) {
                wire.putByte(to + end, Readings.PAD);
            }
            if (run.form == Form.STRING) {
                int count = 0;
                while (count < run.octets && plain.getByte(from + run.plain + count) != 0) {
                    count++;
                }
                wire.putByte(to + end++, (byte) count);
            }
            convert(run, plain, from + run.plain, wire, to + end);
            end += run.octets;
        }
        for (; end < size; end++) {
            wire.putByte(to + end, Readings.PAD);
        }
    }

    /** Reads a value from the wire. A string's count beyond its capacity means a full string. */
    public void unpack(DirectBuffer wire, int from, MutableDirectBuffer plain, int to) {
        for (Run run : runs) {
            boolean string = run.form == Form.STRING;
            convert(run, wire, from + run.wire + (string ? 1 : 0), plain, to + run.plain);
            for (int i = string ? wire.getByte(from + run.wire) & 0xFF : run.octets; i < run.octets; i++) {
                plain.putByte(to + run.plain + i, (byte) 0);
            }
        }
    }

    private static void convert(Run run, DirectBuffer source, int from, MutableDirectBuffer target, int to) {
        // Widths are powers of two, so this reverses each number.
        int mirror = Readings.ORDER == ByteOrder.BIG_ENDIAN ? run.width - 1 : 0;
        int mask = run.form == Form.BOOLEAN ? 1 : 0xFF;
        for (int i = 0; i < run.octets; i++) {
            target.putByte(to + i, (byte) (source.getByte(from + (i ^ mirror)) & mask));
        }
    }

    /** A value's octets on the wire; throws a {@code ConfigurationException} if it is of another type. */
    public byte[] toWire(Value value) {
        byte[] wire = new byte[size];
        pack(new UnsafeBuffer(type.octetsOf(value)), 0, new UnsafeBuffer(wire), 0);
        return wire;
    }

    /** The value of octets from the wire. */
    public Value fromWire(byte[] wire) {
        byte[] plain = new byte[type.size()];
        unpack(new UnsafeBuffer(wire), 0, new UnsafeBuffer(plain), 0);
        return type.valueOf(plain);
    }
}
