package org.taktbus.pnet.apdu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Value;
import org.taktbus.engine.ValueType;

class PackingTest {
    private static final ValueType INT8 = ValueType.of(DataType.INTEGER8);
    private static final ValueType INT16 = ValueType.of(DataType.INTEGER16);

    private static String wire(ValueType type, String plain) {
        Value value = Value.ofOctets(type.dataType(), HexFormat.of().parseHex(plain));
        byte[] wire = new Packing(type).toWire(value);
        assertThat(new Packing(type).fromWire(wire)).isEqualTo(value);
        return HexFormat.of().formatHex(wire);
    }

    private static ValueType structure(ValueType... types) {
        return ValueType.structure(IntStream.range(0, types.length)
                .mapToObj(i -> new ValueType.Field("f" + i, types[i]))
                .toArray(ValueType.Field[]::new));
    }

    @Test
    void shouldLayOutTheStructureOfTable5() {
        ValueType type = structure(INT8, structure(INT16, INT8), INT8, ValueType.bits(8), INT8);
        assertThat(wire(type, "11222133445566")).isEqualTo("11002122330044005566");
        assertThat(type.leaves().map(leaf -> new Packing(type).wireOffset(leaf.offset())))
                .containsExactly(0, 2, 4, 6, 8, 9);
    }

    @Test
    void shouldLayOutTheArrayOfTable4WithoutAPad() {
        assertThat(wire(ValueType.array(ValueType.array(INT8, 3), 2), "010203040506"))
                .isEqualTo("010203040506");
    }

    @Test
    void shouldPadEachStructureOfAnArray() {
        assertThat(wire(ValueType.array(structure(INT16, INT8), 2), "020103050406"))
                .isEqualTo("0102030004050600");
    }

    @Test
    void shouldSendNumbersMostSignificantOctetFirst() {
        assertThat(new Packing(ValueType.of(DataType.REAL64)).toWire(Value.of(DataType.REAL64, 21.5)))
                .isEqualTo(ByteBuffer.allocate(8).putDouble(21.5).array());
        assertThat(wire(ValueType.array(ValueType.of(DataType.INTEGER32), 2), "0403020108070605"))
                .isEqualTo("0102030405060708");
        assertThat(wire(ValueType.string(DataType.UNICODE_STRING, 1), "ac20")).isEqualTo("20ac");
    }

    @Test
    void shouldCountAStringAndIgnoreWhatFollowsIt() {
        ValueType type = ValueType.string(DataType.VISIBLE_STRING, 4);
        assertThat(wire(type, "4142")).isEqualTo("0241420000");
        assertThat(new Packing(type).fromWire(new byte[] {1, 'A', 'B', 'C', 'D'}))
                .hasToString("A");
        assertThat(new Packing(type).fromWire(new byte[] {-1, 'A', 'B', 'C', 'D'}))
                .hasToString("ABCD");
    }

    @Test
    void shouldReadOnlyTheLowestBitOfABoolean() {
        Packing packing = new Packing(ValueType.of(DataType.BOOLEAN));
        assertThat(packing.fromWire(new byte[] {-2}).asLong()).isZero();
        assertThat(packing.fromWire(new byte[] {-1}).asLong()).isOne();
    }

    @Test
    void shouldRefuseTypesThatTheStandardLacks() {
        assertThatThrownBy(() -> new Packing(structure(ValueType.of(DataType.UNSIGNED32))))
                .hasMessageContaining("P-NET has no UNSIGNED32");
        assertThatThrownBy(() -> new Packing(ValueType.string(DataType.VISIBLE_STRING, 256)))
                .hasMessageContaining("at most 255");
    }
}
