package org.taktbus.powerlink.sdo;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Link;
import org.taktbus.engine.dictionary.Dictionary;
import org.taktbus.engine.dictionary.Entry;
import org.taktbus.engine.dictionary.Entry.Access;
import org.taktbus.engine.dictionary.ObjectStore;
import org.taktbus.engine.wire.Ethernet;
import org.taktbus.powerlink.Captures;
import org.taktbus.powerlink.Captures.Recorded;
import org.taktbus.powerlink.frame.Asnd;
import org.taktbus.powerlink.frame.Frame;

/** Our client and server, each against the recorded other side of real transfers. */
class RecordedSdoTest {
    private static final int HEADER = Asnd.BODY + SdoPdu.SEQUENCE_HEADER;
    private static final int BODY = HEADER + SdoPdu.COMMAND_HEADER;

    private final UnsafeBuffer out = new UnsafeBuffer(new byte[Link.MAX_FRAME]);

    private static SdoEndpoint endpoint(int node, Entry... entries) {
        return new SdoEndpoint(
                node, 0x0200_0000_0001L, new StoredObjects(new ObjectStore(new Dictionary(List.of(entries)))), 2);
    }

    private static String sdo(Recorded recorded) {
        return Captures.sdo(recorded.frame(), Asnd.BODY, recorded.length());
    }

    private String next(SdoEndpoint endpoint) {
        int length = endpoint.write(out, 0, 1);
        return length == 0 ? "nothing" : Captures.sdo(out, Asnd.BODY, length);
    }

    /** A B&R controller reads a B&R node: 60 values, many in segments, across the wrap of both sequence numbers. */
    @Test
    void shouldSendTheOctetsOfBothSidesOfARealConnection() {
        List<Recorded> frames = Captures.read("vendor/br_acopos_2axis.pcapng.gz", 9266, 13331).stream()
                .filter(frame -> frame.isSdo() && (frame.source() == 1 || frame.destination() == 1))
                .toList();
        ObjectStore store = new ObjectStore(new Dictionary(frames.stream()
                .filter(frame -> frame.source() == Frame.MN && SdoPdu.command(frame.frame(), HEADER) == SdoPdu.READ)
                .map(frame -> Entry.of(
                                SdoPdu.index(frame.frame(), BODY),
                                SdoPdu.subIndex(frame.frame(), BODY),
                                "",
                                DataType.DOMAIN,
                                Access.READ_ONLY)
                        .withCapacity(2048))
                .toList()));
        SdoEndpoint server = new SdoEndpoint(1, 1, new StoredObjects(store), 1);
        SdoEndpoint client = endpoint(Frame.MN);
        SdoTransfer transfer = new SdoTransfer(2048);
        transfer.read(1, 0x1020, 1);
        client.submit(transfer, 1);
        List<Recorded> exchange = new ArrayList<>();
        List<Integer> lengths = new ArrayList<>();
        for (Recorded recorded : frames) {
            UnsafeBuffer frame = recorded.frame();
            boolean command = SdoPdu.hasCommand(frame, HEADER, recorded.length() - HEADER);
            if (command) {
                // The controller gives all its transfers one id, where ours counts.
                frame.putByte(HEADER + 1, (byte) lengths.size());
            }
            exchange.add(recorded);
            if (recorded.source() == Frame.MN) {
                if (command && transfer.isDone()) {
                    transfer.read(1, SdoPdu.index(frame, BODY), SdoPdu.subIndex(frame, BODY));
                    client.submit(transfer, 1);
                }
                assertThat(next(client)).as("frame %d", recorded.number()).isEqualTo(sdo(recorded));
                continue;
            }
            client.onFrame(frame, 0, recorded.length(), 1);
            if (transfer.isDone()) {
                assertThat(transfer.abortCode()).isZero();
                lengths.add(transfer.length());
                store.put(
                        store.dictionary().slot(transfer.index, transfer.subIndex),
                        transfer.data(),
                        0,
                        transfer.length());
                for (Recorded step : exchange) {
                    if (step.source() == Frame.MN) {
                        server.onFrame(step.frame(), 0, step.length(), 1);
                    } else {
                        assertThat(next(server)).as("frame %d", step.number()).isEqualTo(sdo(step));
                    }
                }
                exchange.clear();
            }
        }
        assertThat(lengths).hasSizeGreaterThan(45).contains(506);
    }

    @Test
    void shouldAnswerRealMultipleCommandsAsTheRealServerDid() {
        SdoEndpoint server = endpoint(
                4,
                Entry.of(0x6101, 1, "", DataType.UNSIGNED8, Access.READ_WRITE),
                Entry.of(0x6101, 2, "", DataType.UNSIGNED16, Access.READ_WRITE),
                Entry.of(0x6101, 3, "", DataType.UNSIGNED32, Access.READ_WRITE),
                Entry.of(0x6101, 4, "", DataType.UNSIGNED64, Access.READ_WRITE),
                Entry.of(0x6101, 5, "", DataType.UNSIGNED16, Access.READ_WRITE));
        // The capture starts after the opening.
        for (String opening : List.of("00010000", "01020000")) {
            byte[] frame = HexFormat.of().parseHex("01111e0000040288ab00000588ab06040505" + opening);
            server.onFrame(new UnsafeBuffer(frame), 0, frame.length, 1);
            next(server);
        }
        for (Recorded recorded : Captures.read("vendor/sdo_multi.pcapng.gz", 1, 7)) {
            if (recorded.source() == 5) {
                server.onFrame(recorded.frame(), 0, recorded.length(), 1);
            } else {
                // For a value that is too long, that server gives the general code and ours the specific one.
                assertThat(next(server)).isEqualTo(sdo(recorded).replace("10000706", "12000706"));
            }
        }
    }

    @Test
    void shouldAnswerARealToolOverUdp() {
        SdoEndpoint server = endpoint(
                32,
                Entry.of(0x1000, 0, "", DataType.UNSIGNED32, Access.CONSTANT).withInitial(0x000F0191),
                Entry.of(0x1006, 0, "", DataType.UNSIGNED32, Access.READ_WRITE).withInitial(2000));
        int answers = 0;
        for (Recorded recorded : Captures.read("vendor/epl_sdo_udp.cap", 8, 22)) {
            UnsafeBuffer frame = recorded.frame();
            int end = Ethernet.HEADER + frame.getShort(Ethernet.HEADER + 2, BIG_ENDIAN);
            if (Ip.targetNode(frame, 0, recorded.length()) == 32) {
                server.onFrame(frame, 0, recorded.length(), 1);
            } else if (SdoPdu.sendState(frame, Ip.PAYLOAD + 4) != 0) {
                assertThat(server.write(out, 0, 1)).isEqualTo(end);
                HexFormat hex = HexFormat.of();
                // Addresses, ports and length; then the payload.
                assertThat(hex.formatHex(out.byteArray(), 26, 40)).isEqualTo(hex.formatHex(frame.byteArray(), 26, 40));
                assertThat(hex.formatHex(out.byteArray(), 42, end))
                        .isEqualTo(hex.formatHex(frame.byteArray(), 42, end));
                answers++;
            }
        }
        assertThat(answers).isEqualTo(6);
    }
}
