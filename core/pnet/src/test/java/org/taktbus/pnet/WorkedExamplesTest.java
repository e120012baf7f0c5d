package org.taktbus.pnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.taktbus.pnet.Rig.TIME;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.taktbus.engine.BitOutput;
import org.taktbus.engine.DataType;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.Pending;
import org.taktbus.engine.RealOutput;
import org.taktbus.engine.ValueType;
import org.taktbus.pnet.ethernet.PnetFrame;
import org.taktbus.pnet.model.PnetDevice;
import org.taktbus.pnet.model.PnetVariable;
import org.taktbus.pnet.service.Attribute;
import org.taktbus.pnet.service.Endpoint;
import org.taktbus.pnet.service.Reply;
import org.taktbus.pnet.service.Target;

/** Octets worked out from clause 5 apart from this code, as "Control-status Data-field-format | body". */
class WorkedExamplesTest {
    private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

    private final List<String> wire = new ArrayList<>();
    private final PnetDevice device = PnetDevice.of(
            PnetVariable.input(0x12, "Level", Rig.REAL),
            PnetVariable.parameter(0x20, "Flags", ValueType.bits(32)),
            PnetVariable.parameter(0x21, "Mask", Rig.OCTET),
            PnetVariable.parameter(0x30, "Log", ValueType.string(DataType.OCTET_STRING, 110_000)),
            PnetVariable.parameter(0x40, "Block", ValueType.string(DataType.OCTET_STRING, 120)),
            PnetVariable.parameter(0x123, "Table", ValueType.array(Rig.INT16, 5)));
    private final NetworkPlan plan = Rig.plan(Pnet.devices().node(5, device));
    private final BitOutput fault = plan.node(5).bitOutput("Level:fault");
    private final RealOutput level = plan.node(5).realOutput("Level");
    private final Rig rig = new Rig(1)
            .start(Rig.plan(Pnet.controller().node(5, PnetDevice.of())), plan, cycle -> level.set(cycle, 21.5));
    private final Endpoint endpoint = rig.client().reserve(5);

    @AfterEach
    void close() {
        rig.close();
    }

    private List<String> exchange(Supplier<Pending<Reply>> request) {
        wire.clear();
        PnetFrame frame = new PnetFrame();
        rig.simulation.intercept((buffer, offset, length) -> {
            assertThat(frame.decode(buffer, offset, length)).isTrue();
            if (frame.route.source().contains(endpoint.address())
                    || frame.route.destination().contains(endpoint.address())) {
                byte[] body = new byte[frame.format & 0x3F];
                buffer.getBytes(frame.body, body);
                wire.add("%02X %02X | %s"
                        .formatted(frame.controlStatus, frame.format, HEX.formatHex(body))
                        .strip());
            }
            return true;
        });
        rig.simulation.runUntil(request.get()::isDone, TIME);
        return wire;
    }

    @Test
    void shouldReadAFloatWithAndWithoutDataErrors() {
        Supplier<Pending<Reply>> read = () -> endpoint.read(Target.variable(0x12), 4);
        assertThat(exchange(read)).containsExactly("02 03 | 00 12 04", "02 04 | 41 AC 00 00");
        rig.devices.execute(cycle -> fault.set(cycle, true)).await(TIME);
        assertThat(exchange(read)).endsWith("A2 04 | 41 AC 00 00");
        rig.devices.execute(cycle -> fault.set(cycle, false)).await(TIME);
        Reply after = read.get().await(TIME);
        assertThat(List.of(after.hasActualError(), after.hasHistoricalError())).containsExactly(false, true);
        assertThat(exchange(read)).endsWith("02 04 | 41 AC 00 00");
        assertThat(exchange(() -> endpoint.read(Target.variable(0x13), 4))).endsWith("30 00 |");
    }

    @Test
    void shouldAddressOffsetsAttributesAndBits() {
        assertThat(exchange(() -> endpoint.write(Target.variable(0x123).at(6), Rig.octets("03E8"))))
                .containsExactly("01 46 | 01 23 00 06 03 E8", "01 00 |");
        assertThat(exchange(() -> endpoint.read(Target.variable(0x123).attribute(Attribute.OCTET_LENGTH), 4)))
                .containsExactly("02 45 | 01 23 FF E8 04", "02 04 | 00 00 00 0A");
        assertThat(exchange(() -> endpoint.or(Target.variable(0x21), Rig.octets("81"))))
                .containsExactly("04 03 | 00 21 81", "04 00 |");
        assertThat(exchange(() -> endpoint.write(Target.variable(0x20).at(2).bit(5), Rig.octets("01"))))
                .containsExactly("01 C7 | 85 00 00 20 00 02 01", "01 00 |");
        assertThat(rig.devices.read(5, "Flags").await(TIME)).hasToString("00002000");
    }

    @Test
    void shouldAddressWideOffsetsAndFlatMemory() {
        assertThat(exchange(() -> endpoint.read(Target.variable(0x30).at(70_000), 2)))
                .startsWith("02 C9 | 40 00 00 30 00 01 11 70 02");
        endpoint.write(Target.variable(0x30).at(100_000 - 9), Rig.octets("BEEF"))
                .await(TIME);
        assertThat(exchange(() -> endpoint.read(Target.flat(100_000), 2)))
                .containsExactly("0A 85 | 00 01 86 A0 02", "02 02 | BE EF");
    }

    @Test
    void shouldWriteAndRead120OctetsInSegments() {
        byte[] block = new byte[120];
        new SplittableRandom(1).nextBytes(block);
        assertThat(exchange(() -> endpoint.write(Target.variable(0x40), block)))
                .containsExactly(
                        "07 37 | 00 40 " + HEX.formatHex(block, 0, 52) + " 00",
                        "07 00 |",
                        "07 79 | 00 40 00 34 " + HEX.formatHex(block, 52, 104) + " 01",
                        "07 00 |",
                        "07 55 | 00 40 00 68 " + HEX.formatHex(block, 104, 120) + " 02",
                        "07 00 |");
        assertThat(exchange(() -> endpoint.read(Target.variable(0x40), 120)))
                .containsExactly(
                        "06 04 | 00 40 36 00",
                        "06 36 | " + HEX.formatHex(block, 0, 54),
                        "06 46 | 00 40 00 36 36 01",
                        "06 36 | " + HEX.formatHex(block, 54, 108),
                        "06 46 | 00 40 00 6C 0C 02",
                        "06 0C | " + HEX.formatHex(block, 108, 120));
    }
}
