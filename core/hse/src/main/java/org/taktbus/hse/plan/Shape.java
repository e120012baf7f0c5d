package org.taktbus.hse.plan;

import java.util.List;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.DataType;
import org.taktbus.engine.NetworkException;
import org.taktbus.engine.Value;
import org.taktbus.engine.ValueType;
import org.taktbus.hse.apdu.Header;

/** A type as FMS has it: a simple variable, an array, or a flat record, with every number big-endian. */
public final class Shape {
    /** The most fields of a record: their description must fit one APDU. */
    public static final int MOST_FIELDS = 128;

    private final ValueType type;
    private final List<ValueType.Member> elements;
    private final int[] offsets;
    private final int[] sizes;
    private final DataType.Kind[] kinds;

    public Shape(ValueType type) {
        if (type.size() > Header.MAX_VALUE) {
            throw new ConfigurationException(
                    "an HSE value has up to " + Header.MAX_VALUE + " octets, not " + type.size() + "; use a domain");
        }
        List<ValueType.Member> leaves = type.leaves().toList();
        this.type = type;
        this.offsets = leaves.stream().mapToInt(ValueType.Member::offset).toArray();
        this.sizes = leaves.stream().mapToInt(leaf -> leaf.type().size()).toArray();
        this.kinds = leaves.stream().map(leaf -> leaf.type().dataType().kind()).toArray(DataType.Kind[]::new);
        this.elements = switch (type.form()) {
            case ARRAY ->
                IntStream.range(0, type.count())
                        .mapToObj(i -> new ValueType.Member(
                                "[" + i + "]", type.child(i), i * type.child(i).size()))
                        .toList();
            case STRUCTURE -> leaves;
            default -> List.of();
        };
    }

    /** Throws unless a device can declare the type. */
    public static ValueType check(ValueType type) {
        Shape shape = new Shape(type);
        type.leaves()
                .map(ValueType.Member::type)
                .filter(leaf -> leaf.form() == ValueType.Form.BITS || !isCarried(leaf.dataType()))
                .findFirst()
                .ifPresent(leaf -> {
                    throw new ConfigurationException("HSE does not carry " + leaf
                            + ": use a Boolean, a number, a visible string or an octet string");
                });
        long fields =
                type.form() == ValueType.Form.ARRAY ? type.child(0).leaves().count() : shape.elements.size();
        if (fields > MOST_FIELDS) {
            throw new ConfigurationException("a record has up to " + MOST_FIELDS + " fields, not " + fields);
        }
        return type;
    }

    static boolean isCarried(DataType basic) {
        return switch (basic.kind()) {
            case TEXT -> basic == DataType.VISIBLE_STRING;
            case OCTETS -> basic == DataType.OCTET_STRING;
            default -> true;
        };
    }

    public ValueType type() {
        return type;
    }

    public int size() {
        return type.size();
    }

    /** What the subindexes from 1 stand for: an array's elements, or all leaves of a structure. */
    public List<ValueType.Member> elements() {
        return elements;
    }

    /** Copies a value from the image's form to the wire's, where spaces fill text. Does not allocate. */
    public void toWire(DirectBuffer from, int source, MutableDirectBuffer to, int target) {
        convert(from, source, to, target, (byte) 0, (byte) ' ');
    }

    /** The other way. Does not allocate. */
    public void fromWire(DirectBuffer from, int source, MutableDirectBuffer to, int target) {
        convert(from, source, to, target, (byte) ' ', (byte) 0);
    }

    private void convert(
            DirectBuffer from, int source, MutableDirectBuffer to, int target, byte oldFill, byte newFill) {
        for (int leaf = 0; leaf < offsets.length; leaf++) {
            int in = source + offsets[leaf];
            int out = target + offsets[leaf];
            int size = sizes[leaf];
            DataType.Kind kind = kinds[leaf];
            if (kind == DataType.Kind.BOOLEAN) {
                to.putByte(out, (byte) (from.getByte(in) == 0 ? 0 : 1));
            } else if (kind == DataType.Kind.OCTETS || kind == DataType.Kind.TEXT) {
                to.putBytes(out, from, in, size);
                for (int i = size - 1; kind == DataType.Kind.TEXT && i >= 0 && from.getByte(in + i) == oldFill; i--) {
                    to.putByte(out + i, newFill);
                }
            } else if (size == Integer.BYTES) {
                to.putInt(out, Integer.reverseBytes(from.getInt(in)));
            } else if (size == Short.BYTES) {
                to.putShort(out, Short.reverseBytes(from.getShort(in)));
            } else {
                for (int i = 0; i < size; i++) {
                    to.putByte(out + i, from.getByte(in + size - 1 - i));
                }
            }
        }
    }

    /** The wire's octets for a value, which must be of this type. */
    public byte[] encode(Value value) {
        byte[] wire = new byte[size()];
        toWire(new UnsafeBuffer(type.octetsOf(value)), 0, new UnsafeBuffer(wire), 0);
        return wire;
    }

    public Value decode(byte[] wire) {
        if (wire.length != size()) {
            throw new NetworkException("expected " + type + " (" + size() + " octets), but " + wire.length
                    + " octets came: check the device's description");
        }
        byte[] octets = new byte[size()];
        fromWire(new UnsafeBuffer(wire), 0, new UnsafeBuffer(octets), 0);
        return type.valueOf(octets);
    }
}
