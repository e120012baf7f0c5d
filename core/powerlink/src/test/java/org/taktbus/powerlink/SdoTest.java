package org.taktbus.powerlink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.taktbus.engine.DataType;
import org.taktbus.engine.NodeStatus;
import org.taktbus.engine.Pending;
import org.taktbus.engine.Value;
import org.taktbus.engine.sim.Simulation;
import org.taktbus.engine.wire.Ethernet;
import org.taktbus.powerlink.frame.Asnd;
import org.taktbus.powerlink.frame.Frame;
import org.taktbus.powerlink.frame.Soa;
import org.taktbus.powerlink.sdo.Ip;
import org.taktbus.powerlink.sdo.SdoEndpoint;
import org.taktbus.powerlink.sdo.SdoPdu;
import org.taktbus.powerlink.service.DeviceService;
import org.taktbus.powerlink.service.Sdo;
import org.taktbus.powerlink.service.SdoException;
import org.taktbus.powerlink.service.StateCommand;

/** SDO from end to end: the public API, our managing node, the simulated wire and our devices. */
class SdoTest {
    private static final Duration PATIENCE = Plant.PATIENCE;
    private static final Duration CYCLE = Duration.ofMillis(1);

    private static Value u16(int number) {
        return Value.of(DataType.UNSIGNED16, number);
    }

    private static void assertAborted(Pending<?> request, int code, String words) {
        assertThatThrownBy(() -> request.await(PATIENCE)).isInstanceOfSatisfying(SdoException.class, failure -> {
            assertThat(failure.abortCode()).hasValue(code);
            assertThat(failure).hasMessageContaining(words);
        });
    }

    /** Where the sequence header of an SDO frame lies, or -1. */
    private static int sequenceOf(DirectBuffer in, int frame, int length) {
        if (Ethernet.etherType(in, frame) == SdoEndpoint.IPV4) {
            return Ip.payload(Ip.sdoDatagram(in, frame, length)) + Integer.BYTES;
        }
        boolean isSdo = Frame.isWhole(in, frame, length)
                && Frame.type(in, frame) == Frame.ASND
                && Asnd.service(in, frame) == Asnd.SDO;
        return isSdo ? frame + Asnd.BODY : -1;
    }

    @ParameterizedTest
    @CsvSource({"false, false", "true, false", "false, true", "true, true"})
    void shouldCarryOutAllSixCommands(boolean overUdp, boolean askedByANode) {
        try (Plant plant = new Plant(1, CYCLE, 300)) {
            Sdo client =
                    askedByANode ? plant.devices.service(DeviceService.class).sdo(2) : plant.sdo;
            Sdo sdo = overUdp ? client.overUdp() : client;
            Set<String> seen = new HashSet<>();
            plant.simulation.intercept((in, frame, length) -> {
                int sequence = sequenceOf(in, frame, length);
                int header = sequence + SdoPdu.SEQUENCE_HEADER;
                if (sequence >= 0 && SdoPdu.hasCommand(in, header, frame + length - header)) {
                    assertThat(Ethernet.etherType(in, frame)).isEqualTo(overUdp ? SdoEndpoint.IPV4 : Frame.ETHER_TYPE);
                    seen.add("%02X %02X".formatted(SdoPdu.command(in, header), SdoPdu.flags(in, header)));
                }
                return true;
            });
            Value block = Plant.noise(1, 1001);

            sdo.write(1, "FilterTime", u16(25)).await(PATIENCE);
            sdo.write(1, "Storage", block).await(PATIENCE);
            assertThat(plant.devices.read(1, "FilterTime").await(PATIENCE)).isEqualTo(u16(25));
            assertThat(sdo.read(1, "0x2200").await(PATIENCE)).isEqualTo(u16(25));
            assertThat(sdo.read(1, "Storage").await(PATIENCE)).isEqualTo(block);

            sdo.writeAll(1, 0x1020, new byte[] {1, 0, 0, 0, 2, 0, 0, 0}).await(PATIENCE);
            assertThat(sdo.read(1, "0x1020/2").await(PATIENCE).asLong()).isEqualTo(2);
            assertThat(sdo.readAll(1, 0x1020).await(PATIENCE)).containsExactly(1, 0, 0, 0, 2, 0, 0, 0);
            sdo.writeAll(1, 0x2202, Plant.noise(2, 700).octets()).await(PATIENCE);
            assertThat(sdo.readAll(1, 0x2202).await(PATIENCE))
                    .isEqualTo(Plant.noise(2, 700).octets());

            sdo.writeMultiple(1, List.of(Map.entry("FilterTime", u16(26)))).await(PATIENCE);
            assertAborted(
                    sdo.writeMultiple(
                            1,
                            List.of(
                                    Map.entry("Storage", block),
                                    Map.entry("FilterTime", u16(0)),
                                    Map.entry("0x1020/1", Value.of(DataType.UNSIGNED32, 9)))),
                    0x0609_0032,
                    "0x2200");
            List<Sdo.Reading> readings = sdo.readMultiple(1, List.of("FilterTime", "0x3000", "Storage", "0x1020/1"))
                    .await(PATIENCE);
            assertThat(readings)
                    .map(reading -> reading.succeeded() ? reading.value() : null)
                    .containsExactly(u16(26), null, block, Value.of(DataType.UNSIGNED32, 9));

            assertAborted(sdo.read(1, "0x3000"), 0x0602_0000, "reading 0x3000");
            assertAborted(sdo.write(1, "0x1000", Value.of(DataType.UNSIGNED32, 1)), 0x0601_0002, "node 1");
            assertThat(seen)
                    .as("each command in segments, and aborts")
                    .contains("01 10", "02 90", "03 10", "04 90", "31 10", "32 90", "01 C0", "02 C0");
            plant.assertUndisturbed();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void shouldLetANodeAskTheManagingNode(boolean overUdp) {
        try (Plant plant = new Plant(1, CYCLE, 300)) {
            Sdo own = plant.devices.service(DeviceService.class).sdo(1);
            Sdo sdo = overUdp ? own.overUdp() : own;
            assertThat(sdo.read(240, "0x1006").await(PATIENCE).octets()).containsExactly(0xE8, 3, 0, 0);
            assertAborted(sdo.read(240, "0x5FFF"), 0x0602_0000, "node 240");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void shouldAbortOnRequestAndKeepTheOldValue(boolean overUdp) {
        try (Plant plant = new Plant(1, CYCLE, 300)) {
            Sdo sdo = plant.sdo(overUdp);
            Value old = Plant.noise(1, 50_000);
            sdo.write(1, "Storage", old).await(PATIENCE);
            List<Integer> aborts = new ArrayList<>();
            plant.simulation.intercept((in, frame, length) -> {
                int header = sequenceOf(in, frame, length) + SdoPdu.SEQUENCE_HEADER;
                if (header > frame + Asnd.BODY
                        && SdoPdu.hasCommand(in, header, frame + length - header)
                        && SdoPdu.flags(in, header) == SdoPdu.ABORT) {
                    aborts.add(SdoPdu.abortCode(in, header));
                }
                return true;
            });
            for (boolean writes : List.of(true, false)) {
                Pending<?> underWay = writes ? sdo.write(1, "Storage", Plant.noise(2, 50_000)) : sdo.read(1, "Storage");
                Pending<Void> queued = sdo.write(1, "FilterTime", u16(99));
                Pending<Value> another = sdo.read(2, "FilterTime");
                plant.simulation.runFor(Duration.ofMillis(50));
                sdo.abort(1).await(PATIENCE);
                assertAborted(underWay, 0x0800_0000, "0x2202");
                assertAborted(queued, 0x0800_0000, "0x2200");
                assertThat(another.await(PATIENCE)).isEqualTo(u16(10));
                assertThat(sdo.read(1, "FilterTime").await(PATIENCE)).isEqualTo(u16(10));
                assertThat(sdo.read(1, "Storage").await(PATIENCE)).isEqualTo(old);
            }
            assertThat(aborts).hasSizeGreaterThanOrEqualTo(2).containsOnly(0x0800_0000);
        }
    }

    @Test
    void shouldTimeOutOnANodeThatIsNotThere() {
        try (Plant plant = new Plant(1, CYCLE, 300)) {
            Sdo hasty = plant.sdo.withTimeout(Duration.ofMillis(200));
            assertAborted(hasty.read(9, "0x1000"), 0x0504_0000, "SDO over ASnd");
            assertAborted(hasty.overUdp().read(9, "0x1000"), 0x0504_0000, "SDO over UDP");
            plant.assertUndisturbed();
        }
    }

    @Test
    void shouldLetLongWritesOfSeveralClientsTakeTurns() {
        try (Plant plant = new Plant(1, CYCLE, 300)) {
            List<Sdo> clients = List.of(
                    plant.sdo,
                    plant.sdo.overUdp(),
                    plant.devices.service(DeviceService.class).sdo(2));
            List<Value> values = List.of(Plant.noise(1, 30_000), Plant.noise(2, 30_000), Plant.noise(3, 30_000));
            IntStream.range(0, 3)
                    .mapToObj(i -> clients.get(i).write(1, "Storage", values.get(i)))
                    .toList()
                    .forEach(write -> write.await(Duration.ofSeconds(2)));
            assertThat(plant.sdo.read(1, "Storage").await(PATIENCE)).isIn(values);
        }
    }

    @Test
    void shouldTakeListsUpToTheLimit() {
        try (Plant plant = new Plant(1, CYCLE, 300)) {
            plant.sdo
                    .writeMultiple(
                            1,
                            IntStream.rangeClosed(1, 1024)
                                    .mapToObj(i -> Map.entry("FilterTime", u16(1 + i % 1000)))
                                    .toList())
                    .await(PATIENCE);
            assertThat(plant.sdo
                            .readMultiple(1, Collections.nCopies(1024, "FilterTime"))
                            .await(PATIENCE))
                    .hasSize(1024)
                    .allMatch(reading -> reading.value().equals(u16(25)));
            assertThatThrownBy(() -> plant.sdo.readMultiple(1, Collections.nCopies(1025, "FilterTime")))
                    .hasMessageContaining("1 to 1024 objects");
        }
    }

    @Test
    void shouldSendIpAndArpOnlyInAGrantedSlot() {
        try (Plant plant = new Plant(1, CYCLE, 300)) {
            List<String> sent = new ArrayList<>();
            int[] granted = {0};
            plant.simulation.intercept((in, frame, _) -> {
                boolean plain = Ethernet.etherType(in, frame) != Frame.ETHER_TYPE;
                if (plain) {
                    boolean fromDevice =
                            Ethernet.source(in, frame) == plant.ports.getFirst().macAddress();
                    sent.add("%04X from %d in the slot of %d"
                            .formatted(Ethernet.etherType(in, frame), fromDevice ? 1 : 240, granted[0]));
                }
                granted[0] = !plain && Frame.type(in, frame) == Frame.SOA && Soa.service(in, frame) == Soa.UNSPECIFIED
                        ? Soa.target(in, frame)
                        : 0;
                return true;
            });
            plant.sdo.overUdp().read(1, "0x1000").await(PATIENCE);
            assertThat(sent)
                    .containsOnly(
                            "0806 from 240 in the slot of 240",
                            "0806 from 1 in the slot of 1",
                            "0800 from 240 in the slot of 240",
                            "0800 from 1 in the slot of 1");
        }
    }

    /** Loses 5 % of SDO frames and repeats 5 %. The server falls silent for 2 s in every 10, as if busy. */
    private static final class Troubles implements Simulation.Interceptor {
        private final Plant plant;
        private final SplittableRandom random = new SplittableRandom(1);
        int lost;
        int repeated;
        int heldBack;

        Troubles(Plant plant) {
            this.plant = plant;
        }

        @Override
        public boolean onFrame(MutableDirectBuffer in, int frame, int length) {
            boolean isSdo = sequenceOf(in, frame, length) >= 0;
            boolean asleep = plant.simulation.nanoTime() / 1_000_000_000 % 10 >= 8;
            if (asleep && Ethernet.source(in, frame) == plant.ports.getFirst().macAddress()) {
                if (Frame.isWhole(in, frame, length)
                        && Frame.type(in, frame) == Frame.PRES
                        && Frame.waiting(in, frame) != 0) {
                    in.putByte(frame + 19, (byte) 0);
                    heldBack++;
                }
                return !isSdo;
            }
            double draw = isSdo ? random.nextDouble() : 0.5;
            if (draw > 0.95) {
                byte[] copy = new byte[length];
                in.getBytes(frame, copy);
                plant.simulation.inject(copy);
                repeated++;
            }
            lost += draw < 0.05 ? 1 : 0;
            return draw >= 0.05;
        }
    }

    @ParameterizedTest
    @CsvSource({"5, false, 300", "5, true, 1500", "50, false, 1500", "50, true, 300"})
    void shouldMoveAMegabyteThroughLossRepetitionAndASlowServer(int cycleMillis, boolean overUdp, int mtu) {
        try (Plant plant = new Plant(1, Duration.ofMillis(cycleMillis), mtu)) {
            Troubles troubles = new Troubles(plant);
            plant.simulation.intercept(troubles);
            Value megabyte = Plant.noise(cycleMillis, 1 << 20);
            plant.sdo(overUdp).write(1, "Storage", megabyte).await(PATIENCE);
            assertThat(plant.sdo(overUdp).read(1, "Storage").await(PATIENCE).equals(megabyte))
                    .isTrue();
            assertThat(List.of(troubles.lost, troubles.repeated, troubles.heldBack))
                    .allMatch(count -> count > 30);
            plant.assertUndisturbed();
        }
    }

    @Test
    void shouldMoveAMegabyteWhileFramesOfEveryKindAreLostAndRepeated() {
        try (Plant plant = new Plant(1, Duration.ofMillis(5), 1500)) {
            plant.simulation.setLoss(0.005);
            plant.simulation.setDuplication(0.005);
            Value megabyte = Plant.noise(1, 1 << 20);
            plant.sdo.write(1, "Storage", megabyte).await(PATIENCE);
            assertThat(plant.sdo.read(1, "Storage").await(PATIENCE).equals(megabyte))
                    .isTrue();
            assertThat(plant.unechoed).isPositive();
            assertThat(plant.manager.counters()).containsEntry("node-losses", 0L);
        }
    }

    @Test
    void shouldServeNodesThatOneOfThemHasHadStopped() {
        try (Plant plant = new Plant(1, CYCLE, 300)) {
            plant.devices
                    .service(DeviceService.class)
                    .request(1, StateCommand.STOP_NODE, 1, 2)
                    .await(PATIENCE);
            plant.simulation.runFor(Duration.ofMillis(50));
            assertThat(plant.devices.nodes()).map(NodeStatus::phase).containsExactly("STOPPED", "STOPPED");
            assertThat(plant.sdo.read(2, "FilterTime").await(PATIENCE))
                    .as("SDO goes on")
                    .isEqualTo(u16(10));
        }
    }
}
