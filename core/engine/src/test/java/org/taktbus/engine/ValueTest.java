package org.taktbus.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taktbus.engine.text.Durations;
import org.taktbus.engine.text.Printable;

class ValueTest {
    @ParameterizedTest
    @CsvSource({
        "INTEGER8, -128, 80, -128",
        "INTEGER16, 0xFFFE, FEFF, -2",
        "INTEGER24, -2, FEFFFF, -2",
        "UNSIGNED16, ' 0X1a2B ', 2B1A, 6699",
        "UNSIGNED64, 18446744073709551615, FFFFFFFFFFFFFFFF, 18446744073709551615",
        "BOOLEAN, True, 01, true",
        "REAL32, 1.5, 0000C03F, 1.5",
        "IP_ADDRESS, 192.168.100.1, 0164A8C0, 192.168.100.1",
        "UNICODE_STRING, µ, B500, µ",
        "MAC_ADDRESS, 02:00:00:00:00:0a, 02000000000A, 02000000000A"
    })
    void shouldReadAndWriteValues(DataType type, String text, String octets, String shown) {
        Value value = Value.parse(type, text);

        assertThat(value.octets()).isEqualTo(HexFormat.of().parseHex(octets));
        assertThat(value).hasToString(shown);
    }

    @ParameterizedTest
    @CsvSource({
        "INTEGER8, 128",
        "UNSIGNED8, -1",
        "UNSIGNED8, 0x100",
        "BOOLEAN, 2",
        "REAL32, '1,5'",
        "REAL32, 1e39",
        "DOMAIN, abc"
    })
    void shouldRefuseWhatDoesNotFit(DataType type, String text) {
        assertThatThrownBy(() -> Value.parse(type, text))
                .isInstanceOf(ConfigurationException.class)
                .hasMessageContaining(type.name());
    }

    @ParameterizedTest
    @CsvSource({
        "250us, 250000, 250us",
        "250µs, 250000, 250us",
        "250μs, 250000, 250us",
        "1 ms, 1000000, 1ms",
        "1.5MS, 1500000, 1.5ms",
        "2min, 120000000000, 120s"
    })
    void shouldReadAndWriteDurations(String text, long nanos, String shown) {
        assertThat(Durations.parse(text).toNanos()).isEqualTo(nanos);
        assertThat(Durations.format(nanos)).isEqualTo(shown);
    }

    @Test
    void shouldKeepTextFromSteeringATerminal() {
        assertThat(Printable.lines("a\033[2J\nb\r")).isEqualTo("a\\u001B[2J\nb\\u000D");
    }
}
