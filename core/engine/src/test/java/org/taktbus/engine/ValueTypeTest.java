package org.taktbus.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taktbus.engine.config.Table;
import org.taktbus.engine.config.TypeTable;
import org.taktbus.engine.spi.Members;

class ValueTypeTest {
    private record Declared(int id, String name, ValueType type) implements Declaration {}

    private static final ValueType TANK = ValueType.structure(
            new ValueType.Field("full", ValueType.of(DataType.BOOLEAN)),
            new ValueType.Field("limits", ValueType.array(ValueType.array(ValueType.of(DataType.INTEGER16), 3), 2)),
            new ValueType.Field("tag", ValueType.string(DataType.UNICODE_STRING, 4)));

    @Test
    void shouldPackMembersWithoutPadding() {
        assertThat(TANK.size()).isEqualTo(21);
        assertThat(TANK.leaves().map(ValueType.Member::offset)).containsExactly(0, 1, 3, 5, 7, 9, 11, 13);
        TANK.leaves().forEach(leaf -> assertThat(TANK.member(leaf.path())).contains(leaf));
        assertThat(TANK.member(".limits[1]").orElseThrow().offset()).isEqualTo(7);
        for (String path : List.of(".limits[2]", "[0]", ".limits.", ".full[0]", "full", ".none")) {
            assertThat(TANK.member(path)).as(path).isEmpty();
        }
    }

    @Test
    void shouldPadTextAndRefuseWhatDoesNotFit() {
        ValueType tag = TANK.child(2);
        Value text = Value.parse(DataType.UNICODE_STRING, "ab");
        assertThat(tag.octetsOf(text)).containsExactly('a', 0, 'b', 0, 0, 0, 0, 0);
        assertThat(tag.valueOf(tag.octetsOf(text))).isEqualTo(text);
        assertThatThrownBy(() -> tag.octetsOf(Value.parse(DataType.UNICODE_STRING, "abcde")))
                .hasMessageContaining("expected UNICODE_STRING(4)");
        assertThatThrownBy(() -> ValueType.of(DataType.REAL32).octetsOf(Value.of(DataType.INTEGER32, 1)))
                .hasMessageContaining("the value is INTEGER32");
        assertThatThrownBy(() -> ValueType.array(TANK, Integer.MAX_VALUE)).hasMessageContaining("1 to 1048576 octets");
    }

    @Test
    void shouldFindVariablesByNameOrNumber() {
        List<Declared> all = List.of(new Declared(0x12, "Tank", TANK));
        assertThat(Members.find(all, "0x12.tag")).isEqualTo(Members.find(all, "Tank.tag"));
        assertThat(Members.find(all, "18").member().type()).isEqualTo(TANK);
        assertThatThrownBy(() -> Members.find(all, "tank")).hasMessageContaining("nearest: Tank");
        assertThatThrownBy(() -> Members.find(all, "Tank.x")).hasMessageContaining("limits: INTEGER16[2][3]");
    }

    @Test
    void shouldReadTypesFromAFileWithFieldsInTheirOrder(@TempDir Path folder) throws IOException {
        Table root = Table.read(Files.writeString(folder.resolve("t.toml"), """
                good = "Tank"
                bad = "reel32"
                [types]
                row = "integer16[3]"
                tank = { full = "BOOLEAN", limits = "row[2]", tag = "unicode-string(4)" }
                """));
        TypeTable types = new TypeTable(root);
        assertThat(types.type(root, "good")).contains(TANK);
        assertThat(types.type(root, "bad")).isEmpty();
        assertThatThrownBy(root::finish).hasMessageContaining("t.toml:2: there is no type 'reel32'; nearest: real32");
    }
}
