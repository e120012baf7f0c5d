package org.taktbus.pnet.apdu;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.taktbus.pnet.service.ErrorCode;

class RequestApduTest {
    private static final int[] EDGES = {0, 1, -1, 32767, 32768, -32768, -32769, 0x7F_FFFF, -0x80_0000};

    @Test
    void shouldReadBackEveryFormOfAddressing() {
        UnsafeBuffer body = new UnsafeBuffer(new byte[63]);
        UnsafeBuffer data = new UnsafeBuffer(new byte[55]);
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < 5000; i++) {
            RequestApdu sent = new RequestApdu();
            sent.instruction = random.nextInt(1, 8);
            sent.flat = random.nextBoolean();
            sent.id = EDGES[random.nextInt(EDGES.length)];
            sent.offset = EDGES[random.nextInt(EDGES.length)];
            sent.bit = random.nextInt(-1, 8);
            sent.length = random.nextInt(1, Instruction.loads(sent.instruction) ? 600 : 54);
            sent.sequence = Instruction.isSegmented(sent.instruction) ? random.nextInt(3) : 0;
            RequestApdu read = new RequestApdu();
            assertThat(read.decode(sent.controlStatus(), sent.encode(body, 0, data), body, 0))
                    .isTrue();
            assertThat(fields(read)).isEqualTo(fields(sent));
        }
    }

    private static List<Object> fields(RequestApdu apdu) {
        return List.of(apdu.instruction, apdu.flat, apdu.id, apdu.offset, apdu.bit, apdu.length, apdu.sequence);
    }

    @Test
    void shouldStayInsideTheBodyWhateverTheHeaderSays() {
        SplittableRandom random = new SplittableRandom(2);
        RequestApdu apdu = new RequestApdu();
        for (int header = 0; header <= 0xFFFF; header++) {
            byte[] body = new byte[header & 0x3F];
            random.nextBytes(body);
            if (apdu.decode(header >>> 8, header & 0xFF, new UnsafeBuffer(body), 0)
                    && !Instruction.loads(apdu.instruction)) {
                assertThat(apdu.dataAt + apdu.length).isLessThanOrEqualTo(body.length);
            }
        }
    }

    @Test
    void shouldKnowTheSixteenErrorCodesOfTable9() {
        assertThat(Arrays.stream(ErrorCode.values()).map(ErrorCode::code))
                .containsExactly(
                        0x00, 0x08, 0x18, 0x20, 0x28, 0x30, 0x38, 0x40, 0x48, 0x50, 0x80, 0x88, 0x90, 0x98, 0xA0, 0xA8);
        assertThat(ErrorCode.describe(0x10)).isEqualTo("undefined error 0x10");
        assertThat(Instruction.of(0x20)).isEqualTo(Instruction.ERROR);
        assertThat(Instruction.of(0x22)).isEqualTo(Instruction.LOAD);
    }
}
