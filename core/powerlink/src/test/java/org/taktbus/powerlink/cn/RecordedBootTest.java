package org.taktbus.powerlink.cn;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.IntInput;
import org.taktbus.engine.IntOutput;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.wire.Ethernet;
import org.taktbus.powerlink.Captures;
import org.taktbus.powerlink.Captures.Recorded;
import org.taktbus.powerlink.DeviceDescription;
import org.taktbus.powerlink.Powerlink;
import org.taktbus.powerlink.frame.Asnd;
import org.taktbus.powerlink.frame.Frame;
import org.taktbus.powerlink.frame.NmtState;
import org.taktbus.powerlink.frame.Poll;

/**
 * Plays what real managing nodes sent, at the recorded times, to our node, and compares its answers with those of the
 * device that was there.
 */
class RecordedBootTest {
    private record Conduct(List<String> states, List<String> sdo, int responses, String lastResponse) {
        static Conduct of(List<UnsafeBuffer> frames, int node) {
            List<String> states = new ArrayList<>();
            List<String> sdo = new ArrayList<>();
            int responses = 0;
            String last = "";
            for (UnsafeBuffer frame : frames) {
                Recorded recorded = new Recorded(0, 0, frame);
                if (recorded.is(Frame.PRES) && recorded.source() == node) {
                    responses++;
                    String state = NmtState.name(Poll.state(frame, 0));
                    if (states.isEmpty() || !states.getLast().equals(state)) {
                        states.add(state);
                    }
                    last = HexFormat.of().formatHex(frame.byteArray(), 14, Poll.PAYLOAD + Poll.size(frame, 0));
                } else if (recorded.isSdo() && recorded.source() == node) {
                    sdo.add(Captures.sdo(frame, Asnd.BODY, frame.capacity()));
                }
            }
            return new Conduct(states, sdo, responses, last);
        }

        static Conduct recorded(List<Recorded> frames, int node) {
            return of(frames.stream().map(Recorded::frame).toList(), node);
        }
    }

    private static Conduct replay(Bench bench, List<Recorded> frames, int node) {
        long shift = bench.simulation.nanoTime() - frames.getFirst().epochNanos();
        for (Recorded recorded : frames) {
            boolean own = (recorded.is(Frame.PRES) || recorded.is(Frame.ASND)) && recorded.source() == node;
            if (!own) {
                UnsafeBuffer frame =
                        new UnsafeBuffer(recorded.frame().byteArray().clone());
                boolean unicast = (frame.getByte(0) & 1) == 0;
                if (unicast && recorded.destination() == node) {
                    Ethernet.putAddress(frame, 0, bench.port.macAddress());
                }
                bench.simulation.runFor(
                        Duration.ofNanos(Math.max(0, recorded.epochNanos() + shift - bench.simulation.nanoTime())));
                bench.simulation.inject(frame.byteArray());
            }
        }
        bench.simulation.runFor(Duration.ofNanos(100_000));
        return Conduct.of(bench.sent, node);
    }

    @Test
    void shouldAnswerOpenPowerlinkAsItsOwnNodeDid() {
        List<Recorded> frames = Captures.read("oplk-boot-1cn.pcapng", 1, 1800);
        NetworkPlan plan = Powerlink.devices()
                .node(1, DeviceDescription.load(Captures.path("00000000_POWERLINK_CiA401_CN.xdd")))
                .build();
        IntOutput sensor = plan.node(1).intOutput("0x6000/1");
        IntInput lamps = plan.node(1).intInput("0x6200/1");
        try (Bench bench = new Bench(plan, cycle -> sensor.set(cycle, 1))) {
            Conduct ours = replay(bench, frames, 1);
            Conduct real = Conduct.recorded(frames, 1);
            assertThat(ours.sdo()).hasSize(19).isEqualTo(real.sdo());
            assertThat(ours.states()).endsWith("OPERATIONAL").isEqualTo(real.states());
            assertThat(ours.lastResponse()).isEqualTo(real.lastResponse());
            Recorded request = frames.reversed().stream()
                    .filter(frame -> frame.is(Frame.PREQ))
                    .findFirst()
                    .orElseThrow();
            assertThat(lamps.get(bench.devices.snapshot()))
                    .isNotZero()
                    .isEqualTo(request.frame().getByte(Poll.PAYLOAD) & 0xFF);
            assertThat(lamps.isFresh(bench.devices.snapshot())).isTrue();
        }
    }

    @ParameterizedTest
    @CsvSource({"vendor/br_acopos_2axis.pcapng.gz, 2, 42000, 46000", "vendor/EPL_Example.cap, 17, 1, 1001"})
    void shouldBootUnderARecordedManagingNode(String capture, int node, int first, int last) {
        List<Recorded> frames = Captures.read(capture, first, last);
        try (Bench bench = new Bench(Bench.plan(node), CycleHandler.NONE)) {
            Conduct ours = replay(bench, frames, node);
            Conduct real = Conduct.recorded(frames, node);
            assertThat(ours.states()).endsWith("OPERATIONAL").isEqualTo(real.states());
            assertThat(ours.responses()).isEqualTo(real.responses());
            assertThat(ours.sdo()).isEqualTo(real.sdo());
        }
    }

    @Test
    void shouldLetOpenPowerlinkFindItOnlyInTheFullCycle() {
        try (Bench bench = new Bench(Bench.plan(1), CycleHandler.NONE)) {
            replay(bench, Captures.read("oplk-boot-1cn.pcapng", 1, 912), 1);
            assertThat(bench.sent).noneMatch(frame -> Frame.source(frame, 0) == 1);

            replay(bench, Captures.read("oplk-boot-1cn.pcapng", 913, 930), 1);
            assertThat(bench.sent)
                    .anyMatch(frame -> Frame.source(frame, 0) == 1 && Asnd.service(frame, 0) == Asnd.IDENT);
        }
    }
}
