package org.taktbus.powerlink;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taktbus.engine.FrameHandler;
import org.taktbus.engine.Link;
import org.taktbus.engine.LossPolicy;
import org.taktbus.engine.Network;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.RunOptions;
import org.taktbus.engine.Value;
import org.taktbus.engine.driver.Driver;
import org.taktbus.engine.driver.Duty;
import org.taktbus.powerlink.frame.Asnd;
import org.taktbus.powerlink.frame.Frame;
import org.taktbus.powerlink.frame.NmtState;
import org.taktbus.powerlink.frame.Poll;

/** Frames that are nobody's business, in numbers. */
class FloodTest {
    private static final long STRANGER = 0x0200_0000_0099L;
    private static final DeviceDescription IO = DeviceDescription.sampleIo();

    private static byte[] arpFor(int node) {
        return HexFormat.of()
                .parseHex("ffffffffffff020000000099" + "0806" + "0001080006040001" + "020000000099c0a86463"
                        + "000000000000c0a864%02x".formatted(node));
    }

    private static byte[] sdoOpening(int source, int destination) {
        UnsafeBuffer frame = new UnsafeBuffer(new byte[Link.MIN_FRAME]);
        frame.putByte(Asnd.put(frame, 0, STRANGER, destination, source, Asnd.SDO) + 1, (byte) 1);
        return frame.byteArray();
    }

    private static byte[] presOf(int source) {
        UnsafeBuffer frame = new UnsafeBuffer(new byte[Link.MIN_FRAME]);
        Poll.putResponse(frame, 0, STRANGER, source, NmtState.OPERATIONAL, Frame.RD, 0, 0, 0);
        return frame.byteArray();
    }

    @Test
    void shouldKeepCycleAndSdoGoingWhileStrangersFillTheWire() {
        try (Plant plant = new Plant(1, Duration.ofMillis(1), 300)) {
            List<byte[]> flood = IntStream.range(100, 125)
                    .boxed()
                    .flatMap(stranger -> Stream.of(arpFor(1), arpFor(240), sdoOpening(stranger, 1), presOf(stranger)))
                    .toList();
            plant.simulation.intercept((in, frame, length) -> {
                if (Frame.isWhole(in, frame, length) && Frame.type(in, frame) == Frame.SOA) {
                    flood.forEach(plant.simulation::inject);
                }
                return true;
            });
            Value block = Plant.noise(1, 5000);
            plant.sdo.write(1, "Storage", block).await(Duration.ofSeconds(2));
            assertThat(plant.sdo.read(1, "Storage").await(Duration.ofSeconds(2)))
                    .isEqualTo(block);
            plant.assertUndisturbed();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void shouldKeepItsDeadlinesOnALinkThatNeverRunsDry(boolean manages) {
        Duration cycle = Duration.ofMillis(2);
        NetworkPlan plan = manages
                ? Powerlink.managingNode()
                        .cycle(cycle)
                        .listenTime(cycle)
                        .responseTimeout(Duration.ofNanos(100_000))
                        .node(1, IO, NodeOptions::optional)
                        .onNodeLoss(LossPolicy.CONTINUE)
                : Powerlink.devices().cycle(cycle).node(1, IO).build();
        int[] turns = {0};
        Torrent torrent = new Torrent();
        try (Network network = plan.open(_ -> torrent, RunOptions.defaults().withListener(_ -> {}), _ -> turns[0]++)) {
            network.runFor(Duration.ofSeconds(1));
            turns[0] = 0;
            network.runFor(Duration.ofSeconds(1));
            assertThat(network.counters().get("frames-received")).isGreaterThan(1_000_000);
            // A device without a managing node waits a cycle from each turn, and a batch of frames can lie between.
            assertThat(turns[0]).isBetween(manages ? 499 : 450, 501);
        }
    }

    /** A link that always has another frame, and a clock on which each costs a microsecond. */
    private static final class Torrent implements Link, Driver.Source, Driver {
        private final UnsafeBuffer slot = new UnsafeBuffer(new byte[MAX_FRAME]);
        private final List<UnsafeBuffer> frames = Stream.of(arpFor(1), arpFor(240), presOf(77), sdoOpening(77, 78))
                .map(UnsafeBuffer::new)
                .toList();
        private Duty duty;
        private long now = 1_000_000_000;

        @Override
        public int poll(FrameHandler handler, int limit) {
            for (int i = 0; i < limit; i++) {
                now += 1000;
                UnsafeBuffer frame = frames.get(i % frames.size());
                handler.onFrame(frame, 0, frame.capacity());
            }
            return limit;
        }

        @Override
        public boolean await(BooleanSupplier condition, long timeoutNanos) {
            for (long start = now; now - start < timeoutNanos && !condition.getAsBoolean(); duty.housekeep()) {
                duty.work();
            }
            return condition.getAsBoolean();
        }

        @Override
        public void await(long timeoutNanos) {}

        @Override
        public List<String> start(Duty work) {
            duty = work;
            work.start();
            return List.of();
        }

        @Override
        public void join() {
            await(duty::isDone, Long.MAX_VALUE);
        }

        @Override
        public MutableDirectBuffer transmitBuffer() {
            return slot;
        }

        @Override
        public int claim() {
            return 0;
        }

        @Override
        public boolean commit(int length) {
            return true;
        }

        @Override
        public long macAddress() {
            return 0x0200_0000_0001L;
        }

        @Override
        public boolean isUp() {
            return true;
        }

        @Override
        public String description() {
            return "torrent";
        }

        @Override
        public void close() {}

        @Override
        public Driver driver() {
            return this;
        }

        @Override
        public long nanoTime() {
            return now;
        }

        @Override
        public long epochOffset() {
            return 0;
        }

        @Override
        public boolean isCycleThread() {
            return false;
        }

        @Override
        public long allocatedBytes() {
            return 0;
        }

        @Override
        public boolean isStepped() {
            return true;
        }
    }
}
