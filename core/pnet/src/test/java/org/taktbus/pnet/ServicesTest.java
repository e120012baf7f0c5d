package org.taktbus.pnet;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.taktbus.pnet.Rig.TIME;
import static org.taktbus.pnet.Rig.assertFails;
import static org.taktbus.pnet.Rig.data;
import static org.taktbus.pnet.Rig.octets;

import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Pending;
import org.taktbus.engine.Value;
import org.taktbus.engine.ValueType;
import org.taktbus.pnet.ethernet.PnetFrame;
import org.taktbus.pnet.model.PnetDevice;
import org.taktbus.pnet.model.PnetVariable;
import org.taktbus.pnet.service.Attribute;
import org.taktbus.pnet.service.Endpoint;
import org.taktbus.pnet.service.ErrorCode;
import org.taktbus.pnet.service.PnetClient;
import org.taktbus.pnet.service.Reply;
import org.taktbus.pnet.service.Target;

class ServicesTest {
    private static final Target WORD = Target.variable(1);
    private static final Target FIFO = Target.variable(4);
    private static final Target BLOCK = Target.variable(-70_000);

    private final Rig rig = Rig.of(
            1,
            PnetVariable.parameter(1, "Word", Rig.INT16),
            PnetVariable.parameter(2, "Serial", Rig.INT16).readOnly().withInitial(Value.of(DataType.INTEGER16, 77)),
            PnetVariable.parameter(3, "Key", Rig.OCTET).writeOnly(),
            PnetVariable.fifo(4, "Queue", Rig.OCTET, 2),
            PnetVariable.parameter(5, "Slow", Rig.INT16).delayed(Duration.ofMillis(500)),
            PnetVariable.parameter(6, "Stuck", Rig.INT16).delayed(Duration.ofSeconds(3)),
            PnetVariable.parameter(
                    7,
                    "Pair",
                    ValueType.structure(new ValueType.Field("a", Rig.OCTET), new ValueType.Field("b", Rig.REAL))),
            PnetVariable.parameter(-70_000, "Block", ValueType.string(DataType.OCTET_STRING, 500)));
    private final Endpoint endpoint = rig.client().reserve(5);

    @AfterEach
    void close() {
        rig.close();
    }

    @Test
    void shouldAndOrAndTestAndSet() {
        endpoint.write(WORD, octets("0ff0"));
        endpoint.and(WORD, octets("3c3c"));
        endpoint.or(WORD, octets("8001"));
        assertThat(data(endpoint.testAndSet(WORD.at(1), 0x02))).isEqualTo("31");
        assertThat(data(endpoint.testAndSet(WORD.bit(0), 1))).isEqualTo("00");
        assertThat(data(endpoint.testAndSet(WORD.bit(0), 1))).isEqualTo("01");
        endpoint.write(WORD.bit(7), octets("00"));
        assertThat(data(endpoint.read(WORD, 2))).isEqualTo("0d33");
        assertThat(data(endpoint.read(WORD.bit(2), 1))).isEqualTo("01");
    }

    @Test
    void shouldReachMembersByNameAtTheirAlignedOffset() {
        rig.controller.write(5, "Pair.b", Value.of(DataType.REAL32, 21.5)).await(TIME);
        assertThat(data(endpoint.read(Target.variable(7), 6))).isEqualTo("000041ac0000");
        assertThat(rig.devices.read(5, "7.b").await(TIME).asDouble()).isEqualTo(21.5);
        assertThat(rig.controller.read(5, "Serial").await(TIME).asLong()).isEqualTo(77);
        assertThatThrownBy(() -> rig.controller.read(5, "Serail")).hasMessageContaining("nearest: Serial");
    }

    @Test
    void shouldAnswerEachFaultWithItsCode() {
        assertFails(endpoint.write(Target.variable(2), octets("0001")), ErrorCode.WRITE_PROTECTION);
        assertFails(endpoint.write(Target.flat(2), octets("0001")), ErrorCode.WRITE_PROTECTION);
        assertFails(endpoint.read(Target.variable(3), 1), ErrorCode.WRITE_PROTECTION);
        assertFails(endpoint.testAndSet(Target.variable(3), 0), ErrorCode.WRITE_PROTECTION);
        assertFails(endpoint.read(WORD.at(1), 2), ErrorCode.INFO_LENGTH_ERROR);
        assertFails(endpoint.write(Target.flat(1), octets("0001")), ErrorCode.INFO_LENGTH_ERROR);
        assertFails(endpoint.read(Target.flat(-1), 1), ErrorCode.VARIABLE_OBJECT_ID_ERROR);
        assertFails(endpoint.read(WORD.attribute(Attribute.FIFO_USED), 2), ErrorCode.VARIABLE_OBJECT_ID_ERROR);
        assertFails(endpoint.or(FIFO, octets("01")), ErrorCode.INSTRUCTION_ERROR);
        endpoint.setRoute(List.of(1, 5, 2, 9, PnetClient.SERVER_ENDPOINT));
        assertFails(endpoint.read(WORD, 2), ErrorCode.ROUTE_ERROR);
        endpoint.setRoute(List.of(1, 6, PnetClient.SERVER_ENDPOINT));
        assertFails(endpoint.read(WORD, 2), ErrorCode.NO_RESPONSE);
    }

    @Test
    void shouldRefuseWhatTable11Forbids() {
        assertThatThrownBy(() -> endpoint.or(BLOCK, new byte[55]))
                .hasMessageContaining("only a read or a write may exceed 54");
        assertThatThrownBy(() -> endpoint.and(WORD.bit(1), new byte[1]))
                .hasMessageContaining("a bit is read, written or tested");
        assertThatThrownBy(() -> endpoint.read(WORD.bit(1), 2)).hasMessageContaining("as one octet");
        assertThatThrownBy(() -> endpoint.setRoute(List.of(2, 5, 16))).hasMessageContaining("controller's ports");
        endpoint.setRoute(List.of(1, 126, 16));
        assertThatThrownBy(() -> endpoint.read(WORD, 2)).hasMessageContaining("a broadcast cannot be confirmed");
        endpoint.close();
        assertThatThrownBy(() -> endpoint.read(WORD, 2)).hasMessageContaining("freed");
    }

    @Test
    void shouldServeAttributes() {
        assertThat(Stream.of(
                                Attribute.TYPE_IDENTIFIER,
                                Attribute.READ_ENABLE,
                                Attribute.WRITE_ENABLE,
                                Attribute.WRITE_PROTECTED)
                        .map(attribute -> endpoint.read(Target.variable(2).attribute(attribute), 1)
                                        .await(TIME)
                                        .data()[0]
                                + 0))
                .containsExactly(34, 1, 0, 1);
        assertThat(data(endpoint.read(FIFO.attribute(Attribute.TYPE_IDENTIFIER), 1)))
                .isEqualTo("3f");
        assertFails(endpoint.write(WORD.attribute(Attribute.WRITE_ENABLE), octets("00")), ErrorCode.WRITE_PROTECTION);
    }

    @Test
    void shouldQueueRereadAndRewriteInAFifo() {
        assertFails(endpoint.read(FIFO, 1), ErrorCode.FIFO_FULL_OR_EMPTY);
        rig.devices.write(5, "Queue", Value.of(DataType.UNSIGNED8, 1)).await(TIME);
        endpoint.write(FIFO, octets("02"));
        assertFails(endpoint.write(FIFO, octets("03")), ErrorCode.FIFO_FULL_OR_EMPTY);
        endpoint.write(FIFO.attribute(Attribute.FIFO_REWRITE), octets("01"));
        endpoint.write(FIFO, octets("04"));
        assertThat(data(endpoint.read(FIFO, 1))).isEqualTo("01");
        assertThat(Stream.of(Attribute.FIFO_NEXT_IN, Attribute.FIFO_NEXT_OUT, Attribute.FIFO_FREE, Attribute.FIFO_USED)
                        .map(attribute -> data(endpoint.read(FIFO.attribute(attribute), 2))))
                .containsExactly("0000", "0001", "0001", "0001");
        endpoint.write(FIFO.attribute(Attribute.FIFO_REREAD), octets("01"));
        assertThat(data(endpoint.read(FIFO, 1))).isEqualTo("01");
        assertThat(data(endpoint.read(FIFO, 1))).isEqualTo("04");
    }

    @Test
    void shouldWaitLongerForAnAcknowledgedRequest() {
        long before = rig.simulation.nanoTime();
        assertThat(data(endpoint.read(Target.variable(5), 2))).isEqualTo("0000");
        assertThat(rig.simulation.nanoTime() - before).isBetween(500_000_000L, 540_000_000L);
        assertFails(endpoint.read(Target.variable(6), 2), ErrorCode.WAIT_TOO_LONG);
        assertThat(rig.controller.counters()).containsEntry("node-losses", 0L);
    }

    @Test
    void shouldWriteUnconfirmedAndToAllNodes() {
        byte[] block = new byte[500];
        Arrays.fill(block, (byte) 9);
        endpoint.setConfirmed(false);
        endpoint.write(BLOCK, block).await(TIME);
        rig.client()
                .reserve(List.of(1, 126, PnetClient.SERVER_ENDPOINT))
                .write(WORD, octets("0102"))
                .await(TIME);
        assertThat(rig.devices.read(5, "Block").await(TIME).octets()).isEqualTo(block);
        assertThat(rig.devices.read(5, "Word").await(TIME).asLong()).isEqualTo(0x0102);
        assertThat(rig.controller.counters()).containsEntry("late-replies", 0L);
    }

    @Test
    void shouldNeverShowHalfOfASegmentedValue() {
        Endpoint reader = rig.client().reserve(5);
        rig.simulation.setDelay(0.5, Duration.ofMillis(1));
        Set<Byte> seen = new HashSet<>();
        for (int round = 1; round <= 20; round++) {
            byte[] block = new byte[500];
            Arrays.fill(block, (byte) round);
            endpoint.write(BLOCK, block);
        }
        for (int round = 1; round <= 20; round++) {
            byte[] read = reader.read(BLOCK, 500).await(TIME).data();
            assertThat(read).containsOnly(read[0]);
            seen.add(read[0]);
        }
        assertThat(seen).hasSizeGreaterThan(5);
    }

    @Test
    void shouldApplyNothingOfAStoreThatLostASegment() {
        PnetFrame frame = new PnetFrame();
        rig.simulation.intercept((buffer, offset, length) -> !(frame.decode(buffer, offset, length)
                && frame.controlStatus == 7
                && buffer.getShort(frame.body + 4, BIG_ENDIAN) == 104));
        byte[] block = new byte[500];
        Arrays.fill(block, (byte) 9);
        endpoint.setConfirmed(false);
        endpoint.write(BLOCK, block).await(TIME);
        assertThat(rig.devices.read(5, "Block").await(TIME).octets()).containsOnly(0);
    }

    @Test
    void shouldRefuseWhenAQueueIsFullOrAllEndpointsAreTaken() {
        rig.devicePort.stall(Duration.ofMillis(30));
        List<Pending<Reply>> all =
                Stream.generate(() -> endpoint.read(WORD, 2)).limit(65).toList();
        assertThatThrownBy(() -> all.getLast().await(TIME)).hasMessageContaining("refused: 64 requests are waiting");
        all.subList(0, 64).forEach(reply -> assertThat(data(reply)).isEqualTo("0000"));
        for (int i = 1; i < 32; i++) {
            rig.client().reserve(5);
        }
        assertThatThrownBy(() -> rig.client().reserve(5)).hasMessageContaining("all 32 endpoints");
        endpoint.close();
        assertThat(rig.client().reserve(5).address()).isEqualTo(endpoint.address());
    }

    @Test
    void shouldRefuseAFifoWhoseElementsWouldNeedSegments() {
        PnetDevice device = PnetDevice.of(PnetVariable.fifo(1, "Log", ValueType.array(Rig.INT16, 5), 4));

        assertThatThrownBy(() -> Rig.plan(Pnet.controller().maxDataSize(8).node(5, device)))
                .hasMessage("an element of FIFO 'Log' of node 5 has 10 octets, and MaxDataSize is 8");
    }
}
