package org.taktbus.mechatrolink;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;
import org.taktbus.engine.DataType;
import org.taktbus.engine.LossPolicy;
import org.taktbus.mechatrolink.service.Message;
import org.taktbus.mechatrolink.service.Messages;

/** Frames and PDUs of any content, fed to running machines. */
class FramesFuzzTest {
    private static final SlaveDescription[] SLAVES = {
        SlaveDescription.servo().withParameter(0, Rig.u16(1)).withMemory(8),
        SlaveDescription.io(PduForm.LONG).withParameter(0, Rig.u16(1)).withOutput("Out", DataType.UNSIGNED8),
        SlaveDescription.io(PduForm.LONG_LITERAL).withParameter(0, Rig.u16(1)),
        SlaveDescription.raw(PduForm.ENHANCED_8, 1).withSynchronousCommand(0x20),
        SlaveDescription.io(PduForm.ENHANCED_64).withParameter(0, Rig.u16(1)).withMemory(8)
    };
    private static final int STEP = 4;
    private static final int LONGEST = 400;

    static Stream<byte[]> scripts() {
        Random random = new Random(24);
        return IntStream.range(0, 2 * SLAVES.length).mapToObj(slave -> {
            byte[] script = new byte[LONGEST];
            random.nextBytes(script);
            script[0] = (byte) slave;
            return script;
        });
    }

    /** Each step of a script overwrites an octet in the frames that follow, or lets them pass. */
    @MethodSource("scripts")
    @FuzzTest
    void shouldOutliveAnyChangeToItsFrames(byte[] script) {
        if (script.length < 1 || script.length > LONGEST) {
            return;
        }
        ByteBuffer steps = ByteBuffer.wrap(script);
        int choice = steps.get() & 0xFF;
        SlaveDescription slave = SLAVES[choice % SLAVES.length];
        Duration patience = Duration.ofMillis(20);
        MasterBuilder master = Rig.master().lossTime(patience).node(3, slave);
        if (choice / SLAVES.length % 2 == 1) {
            master.transmissionCycle(Rig.CYCLE.dividedBy(2)).dualTransfer();
        }
        try (Rig rig = new Rig(
                        master.onNodeLoss(LossPolicy.CONTINUE),
                        Mechatrolink.devices().lossTime(patience).node(3, slave).build())
                .booted()) {
            var _ = rig.master
                    .service(Messages.class)
                    .request(3, Message.ofOctets(Rig.hex("03 42 00 00 01 11 0001 00000000")));
            rig.simulation.intercept((buffer, frame, length) -> {
                for (boolean more = true; more && steps.remaining() >= STEP; more = (steps.get() & 3) != 0) {
                    int where = steps.get() & 0xFF;
                    int value = steps.get() >> (steps.get() & 7);
                    // Mostly the PDU, whose changes get past the carrier.
                    buffer.putByte(
                            frame + Math.min(length - 1, where < 224 ? 44 + where % 56 : 14 + where - 224),
                            (byte) value);
                }
                return true;
            });
            rig.run(script.length / STEP);
            rig.simulation.intercept(null);
            assertThat(rig.master.failure()).isEmpty();
            assertThat(rig.devices.failure()).isEmpty();
            rig.run(5);
            rig.booted();
        }
    }
}
