package org.taktbus.pnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.taktbus.pnet.Rig.TIME;
import static org.taktbus.pnet.Rig.data;

import java.time.Duration;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Value;
import org.taktbus.engine.ValueType;
import org.taktbus.pnet.ethernet.PnetFrame;
import org.taktbus.pnet.model.PnetVariable;
import org.taktbus.pnet.service.Endpoint;
import org.taktbus.pnet.service.ErrorCode;
import org.taktbus.pnet.service.Target;
import org.taktbus.testing.Seeds;

class FaultTest {
    private static final PnetVariable[] VARIABLES = {
        PnetVariable.parameter(1, "Locks", ValueType.string(DataType.OCTET_STRING, 50)),
        PnetVariable.fifo(2, "Queue", Rig.OCTET, 64),
        PnetVariable.parameter(3, "A", Rig.OCTET).withInitial(Value.of(DataType.UNSIGNED8, 0xAA)),
        PnetVariable.parameter(4, "B", Rig.OCTET).withInitial(Value.of(DataType.UNSIGNED8, 0xBB)),
        PnetVariable.parameter(5, "Block", ValueType.string(DataType.OCTET_STRING, 300)),
        PnetVariable.input(6, "In", Rig.REAL),
        PnetVariable.output(7, "Out", Rig.INT16)
    };

    @Test
    void shouldNeverRepeatATestAndSetOrAFifoAccess() {
        Seeds.forEach(5, seed -> {
            try (Rig rig = Rig.of(seed, VARIABLES)) {
                Endpoint endpoint = rig.client().reserve(5);
                rig.disturb();
                for (int i = 0; i < 50; i++) {
                    assertThat(data(endpoint.testAndSet(Target.variable(1).at(i), 1)))
                            .isEqualTo("00");
                    endpoint.write(Target.variable(2), new byte[] {(byte) i}).await(TIME);
                }
                for (int i = 0; i < 50; i++) {
                    assertThat(endpoint.read(Target.variable(2), 1).await(TIME).data())
                            .containsExactly(i);
                }
                Rig.assertFails(endpoint.read(Target.variable(2), 1), ErrorCode.FIFO_FULL_OR_EMPTY);
                assertThat(rig.controller.counters().get("retries")).isPositive();
                assertThat(rig.devices.counters().get("repeated-requests")).isPositive();
            }
        });
    }

    @Test
    void shouldNeverTakeALateReplyForTheNextRequest() {
        Seeds.forEach(5, seed -> {
            try (Rig rig = Rig.of(seed, VARIABLES)) {
                Endpoint endpoint = rig.client().reserve(5);
                rig.devicePort.setLatency(Duration.ofMillis(250));
                Rig.assertFails(endpoint.read(Target.variable(4), 1), ErrorCode.NO_RESPONSE);
                rig.devicePort.setLatency(Duration.ofMillis(60));
                assertThat(data(endpoint.read(Target.variable(3), 1))).isEqualTo("aa");
                rig.devicePort.setLatency(Duration.ZERO);
                rig.disturb();
                for (int i = 0; i < 100; i++) {
                    assertThat(data(endpoint.read(Target.variable(3 + i % 2), 1)))
                            .isEqualTo(i % 2 == 0 ? "aa" : "bb");
                }
                assertThat(rig.controller.counters().get("late-replies")).isPositive();
            }
        });
    }

    @Test
    void shouldServeAControllerThatHasRestarted() {
        try (Rig rig = Rig.of(1, VARIABLES)) {
            assertThat(data(rig.client().reserve(5).read(Target.variable(3), 1)))
                    .isEqualTo("aa");
            rig.controllerPort.kill();
            rig.controller = rig.open(rig.controller.plan(), rig.controllerPort, CycleHandler.NONE);
            assertThat(data(rig.client().reserve(5).read(Target.variable(4), 1)))
                    .isEqualTo("bb");
            rig.controller.awaitOperational(Duration.ofMillis(50));
        }
    }

    @Test
    void shouldCountAndIgnoreAMalformedFrame() {
        try (Rig rig = Rig.of(1, VARIABLES)) {
            AtomicInteger spoiled = new AtomicInteger();
            PnetFrame frame = new PnetFrame();
            // A Store that ends after its identifier, and a response to a Load that lacks an octet.
            rig.simulation.intercept((buffer, offset, length) -> {
                frame.decode(buffer, offset, length);
                boolean store = frame.route.isConfirmed() && frame.controlStatus == 1 && spoiled.get() == 0;
                if (store || (!frame.route.isConfirmed() && frame.controlStatus == 2 && spoiled.get() == 1)) {
                    buffer.putByte(frame.body - 1, (byte) (store ? 2 : 3));
                    spoiled.incrementAndGet();
                }
                return true;
            });
            rig.run(100);
            assertThat(rig.devices.counters()).containsEntry("bad-frames", 1L);
            assertThat(rig.controller.counters())
                    .containsEntry("bad-frames", 1L)
                    .containsEntry("node-losses", 0L);
        }
    }

    @Test
    void shouldSurviveFramesWithRandomOctetsAndRecover() {
        Seeds.forEach(3, seed -> {
            try (Rig rig = Rig.of(seed, VARIABLES)) {
                SplittableRandom random = new SplittableRandom(seed);
                rig.simulation.intercept((buffer, offset, length) -> {
                    if (random.nextInt(3) == 0) {
                        buffer.putByte(offset + random.nextInt(14, Math.min(length, 56)), (byte) random.nextInt());
                    }
                    return true;
                });
                Endpoint endpoint = rig.client().reserve(5);
                for (int i = 0; i < 100; i++) {
                    endpoint.write(Target.variable(5), new byte[300]);
                    endpoint.read(Target.variable(5), 300);
                    rig.run(100);
                }
                rig.simulation.intercept(null);
                rig.controller.awaitOperational(TIME);
                assertThat(rig.devices.failure()).isEmpty();
                assertThat(rig.devices.counters().get("bad-frames")).isPositive();
            }
        });
    }
}
