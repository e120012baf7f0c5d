package org.taktbus.engine.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HexFormat;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

class CarrierTest {
    /** The example of docs/carrier.md. */
    private static final String EXAMPLE =
            "0354414b5418 020000000001 88b5 54414b54 01 18 02 00 0100 0300 0003 00000102 aabbcc";

    private static UnsafeBuffer example() {
        return new UnsafeBuffer(Arrays.copyOf(HexFormat.of().parseHex(EXAMPLE.replace(" ", "")), 60));
    }

    @Test
    void shouldWriteTheDocumentedOctetsOverWhateverTheSlotHeld() {
        UnsafeBuffer slot = new UnsafeBuffer(new byte[64]);
        slot.setMemory(0, 64, (byte) 0xEE);
        slot.putBytes(4 + Carrier.PAYLOAD, HexFormat.of().parseHex("aabbcc"));

        int length = Carrier.put(slot, 4, 0x0200_0000_0001L, 24, 2, 258, 0x100, 0x300, 3);

        assertThat(Arrays.copyOfRange(slot.byteArray(), 4, 4 + length))
                .isEqualTo(example().byteArray());
    }

    @Test
    void shouldReadTheDocumentedOctetsAndIgnoreTheReservedOne() {
        UnsafeBuffer frame = example();
        frame.putByte(21, (byte) 0xFF);

        assertThat(Carrier.check(frame, 0, 60, 24)).isEqualTo(3);
        assertThat(Carrier.kind(frame, 0)).isEqualTo(2);
        assertThat(Carrier.source(frame, 0)).isEqualTo(0x100);
        assertThat(Carrier.destination(frame, 0)).isEqualTo(0x300);
        assertThat(Carrier.sequence(frame, 0)).isEqualTo(258);
    }

    @Test
    void shouldCallAnotherEtherTypeMagicOrTypeForeign() {
        for (int octet : new int[] {12, 13, 14, 15, 16, 17, 19}) {
            UnsafeBuffer frame = example();
            frame.putByte(octet, (byte) 0x7F);
            assertThat(Carrier.check(frame, 0, 60, 24)).as("octet %d", octet).isEqualTo(Carrier.FOREIGN);
        }
    }

    @Test
    void shouldCallAnotherVersionOrAnExcessiveLengthMalformed() {
        for (int octet : new int[] {18, 26, 27}) {
            UnsafeBuffer frame = example();
            frame.putByte(octet, (byte) 29);
            assertThat(Carrier.check(frame, 0, 60, 24)).as("octet %d", octet).isEqualTo(Carrier.MALFORMED);
        }
    }

    @Test
    void shouldNotReadPastTheEndOfAFrameThatIsCutShort() {
        for (int length = 0; length < 35; length++) {
            UnsafeBuffer frame = new UnsafeBuffer(Arrays.copyOf(example().byteArray(), length));
            assertThat(Carrier.check(frame, 0, length, 24))
                    .isEqualTo(length < 20 ? Carrier.FOREIGN : Carrier.MALFORMED);
        }
    }
}
