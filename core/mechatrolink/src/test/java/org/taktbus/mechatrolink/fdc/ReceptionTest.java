package org.taktbus.mechatrolink.fdc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.taktbus.engine.card.DataLink;
import org.taktbus.mechatrolink.pdu.Format;

/** A read is a PDU's count and payload as two hex digits, {@code --} for none and {@code !!} for a damaged one. */
class ReceptionTest {
    private static List<String> verdicts(int comTime, boolean dual, String reads) {
        List<String> verdicts = new ArrayList<>();
        Reception reception = new Reception(Format.enhanced(8), true, new Reception.Receiver() {
            @Override
            public void onPdu(DirectBuffer buffer, int pdu, long cycle) {
                verdicts.add("%x%x".formatted(buffer.getByte(pdu + 1), buffer.getByte(pdu + 4)));
            }

            @Override
            public void onLinkError(int error, long cycle) {
                verdicts.add(error == DataLink.FCS_ERROR ? "!!" : "--");
            }
        });
        reception.startCycle(comTime, dual);
        long tick = 0;
        for (String read : reads.split(" +", -1)) {
            UnsafeBuffer pdu = new UnsafeBuffer(new byte[8]);
            pdu.putByte(1, (byte) Character.digit(read.charAt(0), 16));
            pdu.putByte(4, (byte) Character.digit(read.charAt(1), 16));
            reception.onTick(
                    ++tick,
                    pdu,
                    read.equals("--") ? DataLink.NOT_RECEIVED : read.equals("!!") ? DataLink.FCS_ERROR : 0);
        }
        return verdicts;
    }

    @Test
    void shouldStartTheCommunicationCycleAtTheFirstChange() {
        assertThat(verdicts(3, false, "00 00 1a -- --  2b -- --  -- -- --  4d"))
                .containsExactly("1a", "2b", "--", "4d");
    }

    @Test
    void shouldMendAStartThatWasFoundLate() {
        assertThat(verdicts(2, true, "-- 1a  2b 2b  3c 3c  4d 4d")).containsExactly("1a", "2b", "3c", "4d");
    }

    @Test
    void e20OneGoodCopyWillDoAndTwoThatDifferAreAnError() {
        assertThat(verdicts(2, true, "1a 1a  !! 2b  3c --  -- --  5e 5f  !! --  7a 7a"))
                .containsExactly("1a", "2b", "3c", "--", "!!", "!!", "7a");
    }
}
