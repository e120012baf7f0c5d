package org.taktbus.rapienet;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.taktbus.rapienet.Rig.INT32;
import static org.taktbus.rapienet.Rig.TIME;
import static org.taktbus.rapienet.Rig.assertFails;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Value;
import org.taktbus.engine.ValueType;
import org.taktbus.engine.wire.Ethernet;
import org.taktbus.rapienet.codec.Apdu;
import org.taktbus.rapienet.model.Identity;
import org.taktbus.rapienet.model.RapienetDevice;
import org.taktbus.rapienet.model.RapienetObject;
import org.taktbus.rapienet.service.DeviceStatus;
import org.taktbus.rapienet.service.Identification;
import org.taktbus.rapienet.service.ObjectData;
import org.taktbus.rapienet.service.ObjectRange;
import org.taktbus.rapienet.service.PtcClient;
import org.taktbus.rapienet.service.StatusCode;
import org.taktbus.testing.Seeds;

class ObjectServicesTest {
    private static final RapienetObject A = RapienetObject.of(1, "A", INT32).withInitial(number(11));
    private static final RapienetObject B = RapienetObject.of(2, "B", INT32).withInitial(number(22));

    private static Value number(long value) {
        return Value.of(DataType.INTEGER32, value);
    }

    private static Value octets(String hex) {
        return Value.parse(DataType.OCTET_STRING, hex);
    }

    private static ObjectRange whole(int id) {
        return ObjectRange.of(id, DataType.INTEGER32);
    }

    @ParameterizedTest
    @CsvSource({
        "BOOLEAN, 1, 1, true",
        "INTEGER8, 2, 1, -128",
        "INTEGER16, 3, 2, -32768",
        "INTEGER32, 4, 4, -2147483648",
        "UNSIGNED8, 5, 1, 255",
        "UNSIGNED16, 6, 2, 65535",
        "UNSIGNED32, 7, 4, 4294967295",
        "REAL32, 8, 4, 21.5",
        "VISIBLE_STRING, 9, 8, Takt",
        "OCTET_STRING, 10, 8, 0102030405060700",
        "UNICODE_STRING, 11, 16, 속도",
        "TIME_OF_DAY, 12, 6, 0102030405FF",
        "TIME_DIFFERENCE, 13, 6, 0102030400FF",
        "REAL64, 17, 8, -0.1",
        "INTEGER64, 21, 8, -9223372036854775808",
        "UNSIGNED64, 27, 8, 18446744073709551615"
    })
    void shouldCarryEachTypeUnderItsIdentifier(DataType type, int identifier, int size, String text) {
        try (Rig rig = Rig.of(
                1, RapienetObject.of(9, "X", type.size() == 0 ? ValueType.string(type, 8) : ValueType.of(type)))) {
            List<Rig.Seen> seen = rig.watch(Apdu.management(1));
            rig.controller.write(1, "X", Value.parse(type, text)).await(TIME);
            assertThat(rig.controller.read(1, "9").await(TIME)).isEqualTo(Value.parse(type, text));
            assertThat(seen.getFirst().body())
                    .hasSize(14 + size)
                    .startsWith(1, 0, 9, 0, 0, 0, identifier, 0, 0, 0, 0, 0, size, 0);
        }
    }

    @Test
    void shouldIdentifyAndCountFrames() {
        Identity identity = new Identity(0xFFFF_FFFFL, 2, 0xFFFF, "x".repeat(64), 4, 5, 6, LocalDate.of(2162, 12, 31));
        try (Rig rig = Rig.of(1, RapienetDevice.builder(identity).build())) {
            PtcClient client = rig.atController().device(1);
            assertThat(client.identify().await(TIME))
                    .isEqualTo(new Identification(1, Ethernet.format(rig.devicePort.macAddress()), 1, 1, identity));
            long[] sent = {0};
            DeviceStatus before = client.status().await(TIME);
            long atStart = rig.devices.counters().get("node.1.tx-normal");
            rig.simulation.intercept((buffer, offset, _) -> {
                sent[0] += Ethernet.source(buffer, offset) == rig.devicePort.macAddress() ? 1 : 0;
                return true;
            });
            rig.devicePort.blockTransmit(Duration.ofMillis(3));
            rig.run(10);
            Apdu broken = new Apdu();
            broken.kind = 9;
            rig.forge(0, 1, broken);
            long expected = atStart + sent[0];
            DeviceStatus after = client.status().await(TIME);
            assertThat(after.txNormal()).isEqualTo(expected);
            assertThat(after.txAll() - after.txNormal()).isBetween(2L, 3L);
            assertThat(List.of(before.rxNormal(), before.rxAll(), after.rxNormal(), after.rxAll(), after.relayAll()))
                    .containsExactly(2L, 2L, 3L, 4L, 0L);
        }
    }

    @Test
    void shouldWriteAllOfAListOrNothing() {
        RapienetObject fixed =
                RapienetObject.of(3, "Fixed", INT32).withRights(RapienetObject.Right.READ, RapienetObject.Right.USE);
        RapienetObject secret = RapienetObject.of(4, "Secret", INT32).withRights(RapienetObject.Right.WRITE);
        try (Rig rig = Rig.of(1, A, B, fixed, secret)) {
            PtcClient client = rig.atController().device(1);
            Map.of(
                            new ObjectData(3, 0, number(0)), StatusCode.ACCESS_DENIED,
                            new ObjectData(0x1_0002, 0, number(0)), StatusCode.UNKNOWN_OBJECT,
                            new ObjectData(2, 0, Value.of(DataType.REAL32, 1.0)), StatusCode.WRONG_TYPE,
                            new ObjectData(2, Integer.MAX_VALUE, octets("0000")), StatusCode.OUT_OF_RANGE,
                            new ObjectData(2, 3, octets("0000")), StatusCode.OUT_OF_RANGE)
                    .forEach((bad, code) ->
                            assertFails(client.write(List.of(new ObjectData(1, 0, number(0)), bad)), code));
            assertFails(client.read(List.of(whole(1), whole(4))), StatusCode.ACCESS_DENIED);
            assertThat(client.read(List.of(whole(1), whole(2))).await(TIME)).containsExactly(number(11), number(22));
            client.write(List.of(new ObjectData(1, 0, number(-1)), new ObjectData(2, 1, octets("01"))))
                    .await(TIME);
            assertThat(client.read(List.of(whole(2), new ObjectRange(1, DataType.OCTET_STRING, 2, 2)))
                            .await(TIME))
                    .containsExactly(number(0x116), octets("FFFF"));
            assertThatThrownBy(() -> client.read(Collections.nCopies(100, whole(1))))
                    .hasMessageContaining("at most 1400 octets");
        }
    }

    @Test
    void shouldReachMembersAndMoveALargeObjectInPieces() {
        ValueType point = ValueType.structure(new ValueType.Field("x", INT32), new ValueType.Field("y", INT32));
        byte[] path = new byte[4000];
        new SplittableRandom(1).nextBytes(path);
        try (Rig rig = Rig.of(1, RapienetObject.of(5, "Path", ValueType.array(point, 500)))) {
            rig.controller
                    .write(1, "Path", Value.ofOctets(DataType.OCTET_STRING, path))
                    .await(TIME);
            rig.devices.write(1, "Path[499].y", number(-2)).await(TIME);
            ByteBuffer.wrap(path).order(LITTLE_ENDIAN).putInt(3996, -2);
            assertThat(rig.controller.read(1, "Path").await(TIME).octets()).isEqualTo(path);
            assertThat(rig.controller.read(1, "Path[499].y").await(TIME)).isEqualTo(number(-2));
        }
    }

    @Test
    void shouldNeverTakeALateReplyOrRepeatAnOldWrite() {
        Seeds.forEach(5, seed -> {
            try (Rig rig = Rig.of(seed, A, B)) {
                rig.simulation.setDuplication(0.5);
                rig.simulation.setDelay(0.3, Duration.ofMillis(10));
                for (int i = 0; i < 100; i++) {
                    rig.controller.write(1, "A", number(i)).await(TIME);
                    assertThat(rig.controller.read(1, "B").await(TIME)).isEqualTo(number(22));
                    assertThat(rig.controller.read(1, "A").await(TIME)).isEqualTo(number(i));
                }
                assertThat(rig.controller.counters().get("late-replies")).isPositive();
                assertThat(rig.devices.counters().get("repeated-frames")).isPositive();
            }
        });
    }

    @Test
    void shouldSurviveFramesWithRandomOctets() {
        Seeds.forEach(3, seed -> {
            try (Rig rig = Rig.of(seed, A, B)) {
                SplittableRandom random = new SplittableRandom(seed);
                rig.simulation.intercept((buffer, offset, length) -> {
                    buffer.putByte(offset + random.nextInt(14, length), (byte) random.nextInt());
                    return true;
                });
                PtcClient client = rig.atController().client(0, Rig.PTC);
                for (int i = 0; i < 500; i++) {
                    client.write(List.of(new ObjectData(1, 0, number(i)), new ObjectData(2, 1, octets("01"))));
                    client.read(List.of(whole(1), whole(2)));
                    rig.run(15);
                }
                rig.simulation.intercept(null);
                rig.controller.awaitOperational(Duration.ofMinutes(1));
                assertThat(rig.devices.failure()).isEmpty();
                assertThat(rig.devices.counters().get("bad-frames")).isPositive();
            }
        });
    }
}
