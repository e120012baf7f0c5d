package org.taktbus.powerlink.cn;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.taktbus.engine.BitOutput;
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.DataType;
import org.taktbus.engine.IntInput;
import org.taktbus.engine.IntOutput;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.Value;
import org.taktbus.engine.dictionary.Entry;
import org.taktbus.powerlink.frame.Frame;
import org.taktbus.powerlink.frame.NmtCommand;
import org.taktbus.powerlink.frame.Poll;
import org.taktbus.powerlink.pdo.MappingEntry;
import org.taktbus.powerlink.sdo.SdoTransfer;

class ProcessDataTest {
    private final NetworkPlan plan = Bench.plan(1, 2);
    private final IntInput valve = plan.node(1).intInput("Valve");
    private final IntInput lamp = plan.node(1).intInput("0x6200/2");
    private final IntInput gain = plan.node(1).intInput("Gain");
    private final IntOutput sensor = plan.node(1).intOutput("Sensor");
    private final BitOutput limit = plan.node(1).bitOutput("Switch");
    private final IntOutput neighbour = plan.node(2).intOutput("Sensor");
    private final Bench bench = new Bench(plan, cycle -> {
        sensor.set(cycle, valve.get(cycle) / 2);
        limit.set(cycle, true);
        neighbour.set(cycle, 99);
    });

    @AfterEach
    void close() {
        bench.close();
    }

    private boolean isFresh(IntInput input) {
        return input.isFresh(bench.devices.snapshot());
    }

    private long get(IntInput input) {
        return input.get(bench.devices.snapshot());
    }

    @Test
    void shouldExchangeDataOnlyWhenOperational() {
        bench.payload[0] = 84;
        bench.configure();
        bench.soc();
        assertThat(Frame.flags(bench.poll(1).getFirst(), 0) & Frame.RD).isZero();
        bench.soa();
        assertThat(get(valve)).isZero();
        assertThat(isFresh(valve)).isFalse();

        bench.start();
        bench.soc();
        UnsafeBuffer pres = bench.poll(1).getFirst();
        assertThat(HexFormat.of().formatHex(pres.byteArray(), 12, 25)).isEqualTo("88ab04ff01fd0100000001002a");
        assertThat(isFresh(valve)).isTrue();
        assertThat(isFresh(lamp)).as("not mapped").isFalse();
    }

    @Test
    void shouldTurnStaleInTheVeryCycleThatBringsNoValidData() {
        bench.boot();
        List<Runnable> faults = List.of(
                () -> bench.pollFlags = 0,
                () -> bench.version = 0x10,
                () -> bench.payload = new byte[0],
                () -> bench.polled.removeFirst());
        for (Runnable fault : faults) {
            bench.pollFlags = Frame.RD;
            bench.version = 0x01;
            bench.payload = new byte[] {5};
            bench.cycles(1);
            assertThat(isFresh(valve)).isTrue();
            bench.payload[0] = 6;
            fault.run();
            bench.cycles(1);
            assertThat(isFresh(valve)).isFalse();
            assertThat(get(valve)).isEqualTo(5);
        }
        assertThat(bench.events("pdo-version")).anyMatch(text -> text.contains("version 0x10 and 0x1400/2 is 0x00"));
        assertThat(bench.events("pdo-too-short")).anyMatch(text -> text.contains("it has 0 octets and 0x1600 maps 1"));
        assertThat(bench.value(1, "0x1C81").octets()[30]).as("node 240").isEqualTo((byte) 1);
    }

    @Test
    void shouldNotPassOffDataOfACycleThatLostItsSoa() {
        bench.boot();
        bench.soc();
        bench.poll(1);
        bench.soc();
        bench.soa();
        assertThat(isFresh(valve)).isFalse();
    }

    @Test
    void shouldKeepMultiplexedDataFreshUntilItsNextSlot() {
        bench.configure();
        bench.write(1, 0x1F98, 7, 1, 3);
        bench.write(1, 0x1C0D, 3, 4, 15);
        bench.start();
        bench.pollFlags = Frame.RD | Frame.MS;
        bench.polled.clear();
        for (int round = 0; round < 5; round++) {
            bench.soc();
            assertThat(Frame.flags(bench.poll(1).getFirst(), 0)).isEqualTo(Frame.RD | Frame.MS);
            bench.soa();
            bench.cycles(2);
            assertThat(isFresh(valve)).isTrue();
        }
        bench.cycles(1);
        assertThat(isFresh(valve)).isFalse();
        assertThat(bench.phase(1)).isEqualTo("OPERATIONAL");
        bench.cycles(3);
        assertThat(bench.phase(1)).as("two slots missed").isEqualTo("PRE_OPERATIONAL_1");
    }

    @ParameterizedTest
    @CsvSource({"2, 99", "7, 33", "240, 33"})
    void shouldTakeCrossTrafficFromItsOwnStationAndFromOthers(int source, int expected) {
        bench.configure();
        bench.write(1, 0x1400, 1, 1, source);
        bench.start();
        bench.soc();
        bench.poll(1);
        bench.poll(2);
        bench.pres(source == 2 ? 7 : source, Frame.RD, (byte) 33);
        bench.pres(8, Frame.RD, (byte) 44);
        bench.soa();
        assertThat(get(valve)).isEqualTo(expected);
        assertThat(isFresh(valve)).isTrue();
    }

    @Test
    void shouldMapBitsGapsAndObjectsThatAreNoVariables() {
        bench.configure();
        bench.map(
                1,
                0x1A00,
                MappingEntry.of(0x6000, 2, 3, 1),
                MappingEntry.of(0x0005, 0, 8, 8),
                MappingEntry.of(0x6000, 3, 16, 8));
        bench.start();
        bench.soc();
        assertThat(HexFormat.of().formatHex(bench.poll(1).getFirst().byteArray(), 22, 27))
                .isEqualTo("030008005a");
    }

    @Test
    void shouldRefuseWrongMappings() {
        bench.configure();
        assertThat(bench.tryWrite(1, 0x1600, 1, 8, MappingEntry.of(0x6200, 2, 0, 8)))
                .isEqualTo(0x06040043);
        assertThat(bench.tryWrite(1, 0x1600, 2, 8, MappingEntry.of(0x6000, 1, 8, 8)))
                .isEqualTo(0x06040041);
        assertThat(bench.tryWrite(1, 0x1600, 2, 8, MappingEntry.of(0x6200, 2, 8, 16)))
                .isEqualTo(0x06040041);
        assertThat(bench.tryWrite(1, 0x1600, 2, 8, MappingEntry.of(0x7000, 2, 8, 8)))
                .isEqualTo(0x06020000);
        assertThat(bench.tryWrite(1, 0x1600, 2, 8, MappingEntry.of(0x6200, 2, 1490 * 8, 8)))
                .isEqualTo(0x06040042);
        assertThat(bench.tryWrite(1, 0x1600, 0, 1, 65)).isEqualTo(0x06090031);
        assertThat(bench.events("write-refused"))
                .hasSize(6)
                .anyMatch(text -> text.contains("0x1600/2 with 0x06040041"));
    }

    @Test
    void shouldShowOneValueToSdoAndToTheApplication() {
        bench.payload[0] = 20;
        bench.boot();
        assertThat(get(gain)).isEqualTo(7);
        bench.write(1, 0x2001, 0, 2, 300);
        assertThat(get(gain)).isEqualTo(300);
        assertThat(bench.value(1, "Sensor").asLong()).isEqualTo(10);
        assertThat(bench.value(2, "Valve").asLong()).isEqualTo(20);
        bench.reset(NmtCommand.RESET_COMMUNICATION);
        assertThat(get(gain)).isEqualTo(300);
        bench.reset(NmtCommand.RESET_NODE);
        assertThat(get(gain)).isEqualTo(7);
    }

    @ParameterizedTest
    @EnumSource(DataType.class)
    void shouldCarryEveryTypeBySdoAndInBothPdos(DataType type) {
        int size = type.size() == 0 ? 10 : type.size();
        Entry entry = Entry.of(0x2100, 0, "Any", type, Entry.Access.READ_WRITE)
                .withMapping(Entry.Mapping.EITHER)
                .withCapacity(size);
        byte[] written = Arrays.copyOf(new byte[] {1, 2, 3, 4, 5, 6, 7, 8, 9, 10}, size);
        try (Bench typed =
                new Bench(CnProtocol.plan(Map.of(1, Io.description(entry)), Bench.CYCLE), CycleHandler.NONE)) {
            typed.cycles(2);
            typed.map(1, 0x1600, MappingEntry.of(0x2100, 0, 8, size * Byte.SIZE));
            typed.map(1, 0x1A00, MappingEntry.of(0x2100, 0, 0, size * Byte.SIZE));
            SdoTransfer write = new SdoTransfer(0);
            write.write(1, 0x2100, 0, new UnsafeBuffer(written), 0, size);
            assertThat(typed.run(1, write)).isZero();
            typed.pollFlags = 0;
            typed.start();
            typed.payload = Arrays.copyOf(new byte[] {-1, 0, 21, 22, 23, 24, 25, 26, 27, 28, 29}, 1 + size);
            typed.pollFlags = Frame.RD;
            typed.soc();
            byte[] pres = typed.poll(1).getFirst().byteArray();
            typed.soa();

            assertThat(Arrays.copyOfRange(pres, Poll.PAYLOAD, Poll.PAYLOAD + size))
                    .isEqualTo(written);
            assertThat(typed.value(1, "Any"))
                    .isEqualTo(Value.ofOctets(type, Arrays.copyOfRange(typed.payload, 1, 1 + size)));
        }
    }
}
