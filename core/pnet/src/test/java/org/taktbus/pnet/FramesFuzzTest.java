package org.taktbus.pnet;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.params.provider.MethodSource;
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Link;
import org.taktbus.engine.ValueType;
import org.taktbus.engine.wire.Ethernet;
import org.taktbus.pnet.analysis.PnetFrames;
import org.taktbus.pnet.ethernet.PnetFrame;
import org.taktbus.pnet.model.PnetDevice;
import org.taktbus.pnet.model.PnetVariable;
import org.taktbus.pnet.model.Port;
import org.taktbus.pnet.service.Attribute;
import org.taktbus.pnet.service.Endpoint;
import org.taktbus.pnet.service.Target;
import org.taktbus.testing.Fuzzing;

class FramesFuzzTest {
    private static final PnetDevice DEVICE = PnetDevice.of(
            PnetVariable.input(1, "In", Rig.REAL),
            PnetVariable.output(2, "Out", Rig.INT16),
            PnetVariable.parameter(3, "Block", ValueType.string(DataType.OCTET_STRING, 60)),
            PnetVariable.parameter(4, "Fixed", Rig.INT16).readOnly(),
            PnetVariable.parameter(5, "Slow", Rig.OCTET).delayed(Duration.ofMillis(1)),
            PnetVariable.fifo(6, "Queue", Rig.OCTET, 1));

    private static Rig start() {
        Port[] ports = {Port.on(1, 5), Port.on(2, 1)};
        return new Rig(1)
                .start(
                        Rig.plan(Pnet.controller().node(5, DEVICE, ports)),
                        Rig.plan(Pnet.devices().node(5, DEVICE, ports)),
                        CycleHandler.NONE);
    }

    /** One frame of each kind and ControlStatus. */
    static Stream<byte[]> frames() {
        Map<Integer, byte[]> frames = new TreeMap<>();
        PnetFrame decoded = new PnetFrame();
        try (Rig rig = start()) {
            rig.simulation.intercept((buffer, offset, length) -> {
                byte[] frame = new byte[length];
                buffer.getBytes(offset, frame);
                decoded.decode(buffer, offset, length);
                frames.putIfAbsent(decoded.kind << Byte.SIZE | decoded.controlStatus, frame);
                return true;
            });
            Endpoint endpoint = rig.client().reserve(5);
            endpoint.write(Target.variable(3), new byte[60]);
            endpoint.read(Target.variable(6).attribute(Attribute.FIFO_USED), 2);
            endpoint.or(Target.flat(8), new byte[1]);
            endpoint.testAndSet(Target.variable(5).bit(3), 1);
            rig.run(20);
        }
        return Fuzzing.seeds(frames.values());
    }

    @MethodSource("frames")
    @FuzzTest
    void shouldKeepRunningAndKeepAReadOnlyVariable(byte[] input) {
        List<byte[]> frames = Fuzzing.frames(input);
        frames.forEach(frame -> PnetFrames.describe(new UnsafeBuffer(frame), 0, frame.length));
        Fuzzing.playWithoutAllocating(() -> play(frames));
    }

    private static long play(List<byte[]> frames) {
        try (Rig rig = start()) {
            rig.client().reserve(5).read(Target.variable(3), 60);
            for (byte[] frame : frames) {
                if (frame.length >= Ethernet.HEADER && frame.length <= Link.MAX_FRAME) {
                    rig.simulation.inject(frame);
                    rig.run(1);
                }
            }
            rig.run(20);

            assertThat(rig.controller.failure()).isEmpty();
            assertThat(rig.devices.read(5, "Fixed").await(Rig.TIME).asLong()).isZero();
            return rig.controller.timing().allocatedBytes().orElseThrow();
        }
    }
}
