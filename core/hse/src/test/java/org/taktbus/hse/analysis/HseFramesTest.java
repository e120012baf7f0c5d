package org.taktbus.hse.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

/** Frames that Takt did not make. */
class HseFramesTest {
    private static final String READ = "01400c82 00000011 00000014 000003e8 00000003";

    private final HseFrames capture = new HseFrames();

    private Optional<HseFrames.Reading> read(int protocol, String destination, String segment) {
        String hex = segment.replace(" ", "");
        byte[] frame = HexFormat.of()
                .parseHex("0200000000020200000000010800"
                        + "4500%04x0000000040%02x0000".formatted(20 + hex.length() / 2, protocol) + "0a000001"
                        + destination + hex);
        return capture.read(new UnsafeBuffer(frame), 0, frame.length);
    }

    private List<String> tcp(int sequence, String data) {
        return read(6, "0a000002", "c0000442 %08x 00000000 5018ffff 00000000".formatted(sequence) + data)
                .orElseThrow()
                .kinds();
    }

    @Test
    void shouldCountAnApduOnceHoweverTcpCarriesIt() {
        assertThat(tcp(-4, READ.substring(0, 18))).isEmpty();
        assertThat(tcp(4, READ.substring(18) + READ)).containsExactly("read", "read");
        assertThat(tcp(4, READ.substring(18) + READ)).as("repeated").isEmpty();
        assertThat(tcp(16, READ + READ + "0140")).as("repeated in part").containsExactly("read");
        assertThat(tcp(500, READ)).as("after a gap").containsExactly("read");
    }

    @Test
    void shouldTellHseOnAnyPortFromOtherTraffic() {
        assertThat(read(17, "0a000002", "c000c001 001c0000" + READ)
                        .orElseThrow()
                        .words())
                .isEqualTo("10.0.0.1:49152 > 10.0.0.2:49153 read request, index 1000");
        assertThat(read(17, "0a000002", "c000c001 000c0000 01020304")).isEmpty();
        assertThat(read(17, "0a000002", "c0000442 000c0000 01020304")
                        .orElseThrow()
                        .kinds())
                .containsExactly("malformed");
    }

    @Test
    void shouldTellOfMissingReports() {
        assertThat(Stream.of(-1, 0, 0, 3, 2, 4, 0, 1)
                        .flatMap(number -> read(
                                17,
                                "efff0002",
                                "c0000442 001d0000 01800c00 00010020 00000015 000003e8 01 %08x".formatted(number))
                                .orElseThrow()
                                .remarks()
                                .stream()))
                .extracting(HseFrames.Remark::text)
                .containsExactly("reports from 10.0.0.1:49152 to 239.255.0.2:1090 are missing: 2");
    }
}
