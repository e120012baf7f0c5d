package org.taktbus.engine.capture;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HexFormat;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.params.provider.MethodSource;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.wire.Ethernet;

class CaptureFuzzTest {
    /** The least that a record of either format takes. */
    private static final int SHORTEST_RECORD = 16;

    static Stream<byte[]> captures() throws IOException {
        ByteArrayOutputStream pcapng = new ByteArrayOutputStream();
        try (PcapngWriter writer = new PcapngWriter(pcapng)) {
            writer.write(1, true, new UnsafeBuffer(new byte[64]), 0, 64);
        }
        ByteArrayOutputStream compressed = new ByteArrayOutputStream();
        try (GZIPOutputStream gzip = new GZIPOutputStream(compressed)) {
            pcapng.writeTo(gzip);
        }
        byte[] pcap = HexFormat.of()
                .parseHex("a1b2c3d4" + "00020004" + "0000000000000000" + "0000ffff" + "00000001" + "0000000100000002"
                        + "0000001400000014" + "ffffffffffff020000000001" + "8100000588ab01ff");
        return Stream.of(pcapng.toByteArray(), compressed.toByteArray(), pcap);
    }

    @MethodSource("captures")
    @FuzzTest
    void shouldGiveWholeFramesOrRefuseByName(byte[] octets) throws IOException {
        try (CaptureReader reader = CaptureReader.open(new ByteArrayInputStream(octets), "fuzzed.pcap")) {
            while (reader.next()) {
                assertThat(reader.length() == 0 || reader.length() >= Ethernet.HEADER)
                        .isTrue();
                reader.buffer().boundsCheck(reader.offset(), reader.length());
                assertThat(octets[0] == 0x1F || reader.number() <= octets.length / SHORTEST_RECORD)
                        .isTrue();
            }
        } catch (ConfigurationException refusal) {
            assertThat(refusal).hasMessageStartingWith("fuzzed.pcap: ");
        }
    }
}
