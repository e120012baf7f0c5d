package org.taktbus.powerlink.concise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.testing.Needs;

class ConciseConfigurationTest {
    private static final byte[] STORED = HexFormat.of()
            .parseHex("02000000" + "06100004000000" + "50c30000" + "221f010c000000" + "01000000" + "0016000100000002");

    @Test
    void shouldReadAndWriteTheStoredForm() {
        ConciseConfiguration read = ConciseConfiguration.parse(STORED, "f");

        assertThat(read.number(0x1006, 0, 0)).isEqualTo(50_000);
        assertThat(read.node(1).number(0x1600, 0, 0)).isEqualTo(2);
        assertThat(read.toOctets()).isEqualTo(STORED);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Demo_3CN/output/mnobd.cdc",
                "vendor/systec_9cn_chaining.cdc",
                "vendor/openpowerlink_redundant_mn.cdc"
            })
    void shouldKeepEveryOctetOfARealFile(String name) throws IOException {
        byte[] octets = Files.readAllBytes(Needs.data("powerlink/" + name));

        assertThat(ConciseConfiguration.parse(octets, name).toOctets()).isEqualTo(octets);
    }

    @Test
    void shouldRefuseEveryWrongLength() {
        IntStream.rangeClosed(0, STORED.length + 1)
                .filter(length -> length != STORED.length)
                .forEach(length -> assertThatThrownBy(
                                () -> ConciseConfiguration.parse(Arrays.copyOf(STORED, length), "f"))
                        .isInstanceOf(ConfigurationException.class));
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 10, 21, 25, 32})
    void shouldAllocateNothingOnTheWordOfACountOrSize(int highOctet) {
        byte[] octets = STORED.clone();
        octets[highOctet] = 0x7F;

        assertThatThrownBy(() -> ConciseConfiguration.parse(octets, "f")).hasMessageContaining("announces");
    }
}
