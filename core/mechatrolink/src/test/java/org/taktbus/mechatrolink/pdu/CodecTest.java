package org.taktbus.mechatrolink.pdu;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

/** The expected octets are worked out from the layouts of clause 4, not taken from this codec or from a device. */
class CodecTest {
    private static final Format ENHANCED = Format.enhanced(32);
    private static final Part MAIN = ENHANCED.main();
    private static final Part SHORT = Format.SHORT.main();

    private static UnsafeBuffer pdu(String hex) {
        return new UnsafeBuffer(Arrays.copyOf(HexFormat.of().parseHex(hex.replace(" ", "")), Format.LARGEST));
    }

    private static void assertEncodes(String hex, Consumer<UnsafeBuffer> encoder) {
        UnsafeBuffer buffer = pdu("");
        encoder.accept(buffer);
        assertThat(buffer.byteArray())
                .asHexString()
                .isEqualTo(HexFormat.of().withUpperCase().formatHex(pdu(hex).byteArray()));
    }

    @Test
    void shouldEncodeAnEnhancedConnectAndItsResponse() {
        assertEncodes("0E 00 00 00 30 02 01 10", b -> Common.putConnect(MAIN, b, 0, Common.SYNCHRONOUS, 1, 0x10));
        assertEncodes("0E 00 04 00 30 02 01 10", b -> {
            Common.putConnect(MAIN, b, 0, Common.SYNCHRONOUS, 1, 0x10);
            ENHANCED.putStatus(MAIN, b, 0, Status.READY);
        });
    }

    @Test
    void shouldEncodeAnIdReadAndDecodeItsResponse() {
        assertEncodes("03 23 40 00 02 00 04 00", b -> {
            Common.putIdRead(MAIN, b, 0, DeviceId.DEVICE_CODE.code(), 0, 4);
            ENHANCED.putWatchdog(b, 0, 3, 2);
            ENHANCED.putCommandId(b, 0, 1);
        });
        UnsafeBuffer response = pdu("03 33 44 00 02 00 04 00 00 00 25 02");
        assertThat(ENHANCED.masterCount(response, 0)).isEqualTo(3);
        assertThat(ENHANCED.slaveCount(response, 0)).isEqualTo(3);
        assertThat(ENHANCED.commandId(response, 0)).isEqualTo(1);
        assertThat(ENHANCED.status(MAIN, response, 0) & Status.READY).isNotZero();
        assertThat(Common.idSize(MAIN, response, 0)).isEqualTo(4);
        assertThat(Octets.get32(response, MAIN.value())).isEqualTo(0x0225_0000);
    }

    @Test
    void shouldEncodeTheAlarmsOfTheCommandStatus() {
        assertEncodes(
                "00 00 04 9C",
                b -> ENHANCED.putStatus(MAIN, b, 0, Status.of(Status.READY, Status.PHASE, Status.NOT_RECEIVED)));
    }

    @Test
    void shouldEncodeAShortParameterResponse() {
        assertEncodes("01 00 04 00 00 01 02 90 01 00 00 00 00 00 00 65", b -> {
            Common.putParameter(SHORT, b, 0, Code.PRM_RD, 0x100, 2);
            Octets.put16(b, SHORT.value(), 400);
            Format.SHORT.putStatus(SHORT, b, 0, Status.READY);
            Format.SHORT.putWatchdog(b, 0, 5, 6);
        });
    }

    @Test
    void shouldEncodeInterpolate() {
        assertEncodes("34450000 00005007 00000000 A0860100 18FCFFFF 00000000 00000000 FFFFFFFF", b -> {
            Servo.put(b, 0, Servo.INTERPOLATE, Servo.select(Servo.APOS, Servo.FSPD, Servo.TRQ));
            Servo.putInterpolate(b, 0, 100_000, -1000, 0, Servo.UNLIMITED);
            ENHANCED.putWatchdog(b, 0, 5, 4);
        });
    }

    @Test
    void shouldPlaceTheArgumentsOfTheOtherServoCommands() {
        String head = "00000000 00000000 00000000";
        assertEncodes(
                head + "02000000 01000000 FFFFFFFF FFFFFFFF 03000000", b -> Servo.putVelocityControl(b, 0, 1, 2, 3));
        assertEncodes(head + "02000000 FFFFFFFF", b -> Servo.putTorqueControl(b, 0, -1, 2));
        assertEncodes(
                "40000000 00000000 00000000 0001 02 10",
                b -> Servo.putParameter(MAIN, b, 0, Servo.SVPRM_RD, 0x100, 2, Servo.DEVICE_PARAMETERS));
    }

    @Test
    void shouldEncodeAMessageHeader() {
        assertEncodes("05 C2 02 00", b -> MessagePdu.putHeader(b, 0, 0x205, 0x42, true));
        assertThat(MessagePdu.responder(pdu("05 C2 02 00"), 0)).isEqualTo(0x205);
        assertThat(MessagePdu.function(pdu("05 C2 02 00"), 0)).isEqualTo(0x42);
    }

    @Test
    void e1TheSubStatusHasOneOctet() {
        assertEncodes(
                "00".repeat(17) + "05",
                b -> Format.LONG.putStatus(Format.LONG.sub(), b, 0, Status.of(Status.READY, Status.DATA_RANGE, 0)));
        assertThat(Format.LONG.status(Format.LONG.sub(), pdu("00".repeat(17) + "04 FF"), 0))
                .isEqualTo(Status.READY);
    }

    @Test
    void e2ASubCommandHasOneReservedOctetUnlessTheLiteralLayoutIsChosen() {
        String main = "00".repeat(16);
        assertEncodes(main + "01 00 0001 02", b -> Common.putParameter(Format.LONG.sub(), b, 0, Code.PRM_RD, 0x100, 2));
        assertEncodes(
                main + "01 000000 0001 02",
                b -> Common.putParameter(Format.LONG_LITERAL.sub(), b, 0, Code.PRM_RD, 0x100, 2));
        assertThat(Format.LONG.sub().value()).isEqualTo(21);
        assertThat(Format.LONG_LITERAL.sub().value() + Format.LONG_LITERAL.sub().valueRoom())
                .isEqualTo(31);
    }

    @Test
    void e3AShortConnectResponseEndsBeforeTheWatchdog() {
        assertEncodes("0E 00 04 00 21 82 04 0000000000000000 21", b -> {
            Format.SHORT.putWatchdog(b, 0, 1, 2);
            Common.putConnect(SHORT, b, 0, Common.SYNCHRONOUS | Common.SUB_COMMAND, 4, 0x10);
            Format.SHORT.putStatus(SHORT, b, 0, Status.READY);
        });
    }

    @Test
    void e4TheMemoryModeHasTheElementTypeInItsLowHalf() {
        assertEncodes(
                "1D 00 00 00 00 13 01 00 08 00 00 00",
                b -> Common.putMemory(MAIN, b, 0, Code.MEM_RD, Common.VOLATILE, 4, 1, DeviceId.DEVICE_CODE.address()));
        UnsafeBuffer other = pdu("1D 00 00 00 00 24");
        assertThat(Common.elementSize(MAIN, other, 0)).isEqualTo(8);
        assertThat(Common.memoryKind(MAIN, other, 0)).isEqualTo(Common.NON_VOLATILE);
    }

    @Test
    void e5EachCommandHasItsOwnBody() {
        assertThat(List.of(SHORT.echo(Code.ALM_RD), SHORT.alarms(), SHORT.alarmRoom()))
                .containsExactly(1, 5, 10);
        assertThat(List.of(MAIN.echo(Code.ALM_RD), MAIN.alarms())).containsExactly(4, 8);
        assertEncodes("1E 00 00 00 00 11 01 00 00 00 00 80 7F", b -> {
            Common.putMemory(MAIN, b, 0, Code.MEM_WR, Common.VOLATILE, 1, 1, 0x8000_0000);
            Octets.put8(b, MAIN.memory(), 0x7F);
        });
    }

    @Test
    void e6EnhancedAlarmModesHaveSixteenBits() {
        UnsafeBuffer command = pdu("05 00 00 00 02 01 0B 00");
        assertThat(Common.mode(MAIN, command, 0)).isEqualTo(0x102);
        assertThat(Common.alarmIndex(MAIN, command, 0)).isEqualTo(11);
        assertThat(Common.mode(SHORT, command, 0)).isEqualTo(2);
    }

    @Test
    void e22TheSecondStatusBitIsAWarningAndRespondersEndAtEf() {
        int status = ENHANCED.status(MAIN, pdu("00 00 06 00"), 0);
        assertThat(status & (Status.DEVICE_ALARM | Status.DEVICE_WARNING)).isEqualTo(Status.DEVICE_WARNING);
        assertThat(List.of(0x01, 0x02, 0xEF, 0xFE03)).allMatch(Address::isValid);
        assertThat(List.of(0x00, 0xF0, 0xFE, 0xFF03, -1)).noneMatch(Address::isValid);
    }
}
