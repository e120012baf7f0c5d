package org.taktbus.powerlink;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Value;
import org.taktbus.powerlink.frame.ErrorEntry;
import org.taktbus.powerlink.frame.Frame;
import org.taktbus.powerlink.service.DeviceError;
import org.taktbus.powerlink.service.DeviceService;
import org.taktbus.powerlink.service.ManagerService;
import org.taktbus.powerlink.service.NodeError;

/** Counters of up to 16 bits are run across their wrap; longer ones are set just before it. */
class WrapTest {
    private static final Duration CYCLE = Duration.ofMillis(1);
    private static final Duration PATIENCE = Plant.PATIENCE;
    private static final long SECOND = 1_000_000_000;

    @Test
    void shouldRunPastTheWrapOfSequenceNumbersTransactionsAndHistories() {
        try (Plant plant = new Plant(1, CYCLE, 300)) {
            DeviceService device = plant.devices.service(DeviceService.class);
            int round = 0;
            for (; plant.echoed < 70_000; round++) {
                Value value = Value.of(DataType.UNSIGNED16, 1 + round % 1000);
                plant.sdo(round % 2 == 0).write(1, "FilterTime", value).await(PATIENCE);
                assertThat(plant.sdo(round % 2 == 0).read(1, "FilterTime").await(PATIENCE))
                        .isEqualTo(value);
                device.report(2, DeviceError.vendor(round)).await(PATIENCE);
                plant.simulation.runFor(Duration.ofMillis(40));
            }
            List<NodeError> history =
                    plant.manager.service(ManagerService.class).errorHistory().await(PATIENCE);
            assertThat(history.stream().map(NodeError::code).toList())
                    .isEqualTo(IntStream.range(round - 1024, round).boxed().toList());
            plant.assertUndisturbed();
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1L << 31, 1L << 32, Long.MIN_VALUE, 0})
    void shouldFollowASocWhoseTimesWrap(long wrap) {
        try (Plant plant = new Plant(1, CYCLE, 300)) {
            long[] cycle = {-1500};
            plant.simulation.intercept((in, frame, _) -> {
                if (Frame.type(in, frame) == Frame.SOC) {
                    in.putInt(frame + 20, (int) (wrap + Math.floorDiv(cycle[0], 1000)), LITTLE_ENDIAN);
                    in.putInt(frame + 24, Math.floorMod(cycle[0], 1000) * 1_000_000, LITTLE_ENDIAN);
                    in.putLong(frame + 28, wrap + 1000 * cycle[0]++, LITTLE_ENDIAN);
                }
                return true;
            });
            plant.simulation.runFor(Duration.ofMillis(10));
            long missed = plant.devices.timing().missedCycles();
            plant.simulation.runFor(Duration.ofSeconds(3));
            assertThat(plant.devices.timing().missedCycles()).isEqualTo(missed);
            plant.assertUndisturbed();
        }
    }

    @Test
    void shouldWrapTheSecondsOfATimeStampAndLeaveItsNanoseconds() {
        UnsafeBuffer entry = new UnsafeBuffer(new byte[ErrorEntry.SIZE]);
        ErrorEntry.put(entry, 0, 0, 0, ((1L << 32) + 5) * SECOND + 2, 0);
        assertThat(ErrorEntry.epochNanos(entry, 0)).isEqualTo(5 * SECOND + 2);
        ErrorEntry.put(entry, 0, 0, 0, (1L << 31) * SECOND + 2, 0);
        assertThat(ErrorEntry.epochNanos(entry, 0)).isEqualTo((1L << 31) * SECOND + 2);
    }

    @Test
    void shouldWrapACumulativeErrorCountWithoutAReaction() {
        try (Plant plant = new Plant(1, CYCLE, 300)) {
            plant.sdo
                    .write(1, "0x1C0B/1", Value.of(DataType.UNSIGNED32, 0xFFFF_FFFFL))
                    .await(PATIENCE);
            int[] toLose = {2};
            plant.simulation.intercept((in, frame, _) -> Frame.type(in, frame) != Frame.SOC || toLose[0]-- <= 0);
            plant.simulation.runFor(Duration.ofMillis(100));
            assertThat(plant.sdo.read(1, "0x1C0B/1").await(PATIENCE).asLong()).isEqualTo(1);
            assertThat(plant.manager.counters()).containsEntry("node-losses", 0L);
        }
    }
}
