package org.taktbus.engine.capture;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.zip.CRC32;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.testing.Tshark;

class CaptureReaderTest {
    private static final long TIME = 1_700_000_000_250_000_000L;
    private static final byte[] FRAME =
            Arrays.copyOf(HexFormat.of().parseHex("01111e000001020000000001" + "88ab01fff0"), 60);

    @TempDir
    Path folder;

    private record Seen(long epochNanos, String octets, int vlan) {}

    private static List<Seen> read(byte[] file) throws IOException {
        try (CaptureReader reader = CaptureReader.open(new ByteArrayInputStream(file), "test.cap")) {
            return read(reader);
        }
    }

    private static List<Seen> read(CaptureReader reader) {
        List<Seen> frames = new ArrayList<>();
        while (reader.next()) {
            byte[] octets = new byte[reader.length()];
            reader.buffer().getBytes(reader.offset(), octets);
            frames.add(new Seen(reader.epochNanos(), HexFormat.of().formatHex(octets), reader.vlan()));
        }
        return frames;
    }

    private static Seen plain(int vlan) {
        return new Seen(TIME, HexFormat.of().formatHex(FRAME), vlan);
    }

    private static byte[] bytes(ByteBuffer buffer) {
        byte[] octets = new byte[buffer.position()];
        buffer.get(0, octets);
        return octets;
    }

    private static byte[] pcap(ByteOrder order, boolean nanos, int linkType, byte[]... frames) {
        ByteBuffer file = ByteBuffer.allocate(4096).order(order);
        file.putInt(nanos ? 0xA1B23C4D : 0xA1B2C3D4)
                .putShort((short) 2)
                .putShort((short) 4)
                .putLong(0);
        file.putInt(65535).putInt(linkType);
        for (byte[] frame : frames) {
            file.putInt(1_700_000_000).putInt(nanos ? 250_000_000 : 250_000);
            file.putInt(frame.length).putInt(frame.length).put(frame);
        }
        return bytes(file);
    }

    private static byte[] pcapng(ByteOrder order, int resolution, long offsetSeconds, long ticks) {
        ByteBuffer file = ByteBuffer.allocate(4096).order(order);
        file.putInt(0x0A0D0D0A)
                .putInt(28)
                .putInt(0x1A2B3C4D)
                .putShort((short) 1)
                .putShort((short) 0)
                .putLong(-1)
                .putInt(28);
        file.putInt(1).putInt(44).putShort((short) 1).putShort((short) 0).putInt(0);
        file.putShort((short) 9).putShort((short) 1).put((byte) resolution).put(new byte[3]);
        file.putShort((short) 14)
                .putShort((short) 8)
                .putLong(offsetSeconds)
                .putInt(0)
                .putInt(44);
        file.putInt(4).putInt(16).putInt(0).putInt(16);
        file.putInt(6).putInt(92).putInt(0).putInt((int) (ticks >>> 32)).putInt((int) ticks);
        file.putInt(60).putInt(60).put(FRAME).putInt(92);
        return bytes(file);
    }

    private static byte[] join(byte[]... parts) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(out::writeBytes);
        return out.toByteArray();
    }

    private static byte[] gzip(byte[] file) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (GZIPOutputStream zip = new GZIPOutputStream(out)) {
            zip.write(file);
        }
        return out.toByteArray();
    }

    private static byte[] allResolutions() {
        return join(
                pcapng(LITTLE_ENDIAN, 6, 0, TIME / 1000),
                pcapng(BIG_ENDIAN, 9, 0, TIME),
                pcapng(BIG_ENDIAN, 3, 0, TIME / 1_000_000),
                pcapng(LITTLE_ENDIAN, 0x80 | 20, 0, (1_700_000_000L << 20) + (1 << 18)),
                pcapng(LITTLE_ENDIAN, 12, 1_700_000_000, 250_000_000_000L));
    }

    @Test
    void shouldReadEveryByteOrderAndResolutionAlike() throws IOException {
        for (ByteOrder order : List.of(LITTLE_ENDIAN, BIG_ENDIAN)) {
            assertThat(read(pcap(order, false, 1, FRAME))).containsExactly(plain(-1));
            assertThat(read(gzip(pcap(order, true, 1, FRAME)))).containsExactly(plain(-1));
        }
        assertThat(read(allResolutions())).hasSize(5).containsOnly(plain(-1));
        assertThat(read(join(gzip(allResolutions()), gzip(allResolutions())))).hasSize(10);
    }

    @Test
    void shouldAgreeWithWiresharkOnTheTimesOfThoseFiles() throws IOException {
        Path file = Files.write(folder.resolve("all.pcapng"), allResolutions());
        assertThat(Tshark.fields(file, "frame.number <= 4", "frame.time_epoch"))
                .hasSize(4)
                .containsOnly(List.of("1700000000.250000000"));
    }

    @Test
    void shouldTakeOffTagsAndCheckSequences() throws IOException {
        byte[] tagged = join(
                Arrays.copyOf(FRAME, 12),
                HexFormat.of().parseHex("88a8e00781000009"),
                Arrays.copyOfRange(FRAME, 12, 60));
        CRC32 crc = new CRC32();
        crc.update(tagged);
        byte[] checked = join(
                tagged,
                ByteBuffer.allocate(4)
                        .order(LITTLE_ENDIAN)
                        .putInt((int) crc.getValue())
                        .array());
        assertThat(read(pcap(LITTLE_ENDIAN, false, 1, tagged, checked))).containsExactly(plain(7), plain(7));
        byte[] wrongSum = Arrays.copyOf(FRAME, 64);
        assertThat(read(pcap(LITTLE_ENDIAN, false, 0x2400_0001, wrongSum))).containsExactly(plain(-1));
        assertThat(read(pcap(LITTLE_ENDIAN, false, 1, wrongSum)).getFirst().octets())
                .hasSize(128);
    }

    @ParameterizedTest
    @CsvSource({"113, 000200010006020000000001000088ab", "276, 88ab000000000002000102060200000000010000"})
    void shouldReadLinuxCookedFrames(int linkType, String header) throws IOException {
        byte[] frame = join(HexFormat.of().parseHex(header), Arrays.copyOfRange(FRAME, 14, 60));
        assertThat(read(pcap(LITTLE_ENDIAN, false, linkType, frame)).getFirst().octets())
                .isEqualTo("000000000000" + plain(-1).octets().substring(12));
    }

    @Test
    void shouldCountButNotDeliverFramesOfOtherKinds() throws IOException {
        assertThat(read(pcap(LITTLE_ENDIAN, false, 105, FRAME))).containsExactly(new Seen(TIME, "", -1));
        assertThat(read(pcap(LITTLE_ENDIAN, false, 1, new byte[5]))).containsExactly(new Seen(TIME, "", -1));
    }

    @Test
    void shouldReadACutFileUpToTheCut() throws IOException {
        byte[] whole = pcap(BIG_ENDIAN, true, 1, FRAME, FRAME, FRAME);
        for (int size = 24; size <= whole.length; size++) {
            try (CaptureReader reader = CaptureReader.open(new ByteArrayInputStream(whole, 0, size), "cut")) {
                assertThat(read(reader)).hasSize((size - 24) / 76);
                assertThat(reader.isCutOff()).isEqualTo((size - 24) % 76 != 0);
            }
        }
        byte[] packed = gzip(allResolutions());
        assertThat(read(Arrays.copyOf(packed, packed.length - 6))).hasSize(5);
        assertThat(read(Arrays.copyOf(allResolutions(), 3 * 180 + 100))).hasSize(3);
    }

    @Test
    void shouldNameWhatIsWrong() {
        assertThatThrownBy(() -> read(new byte[0])).hasMessage("test.cap: is empty, not a capture");
        assertThatThrownBy(() -> read(FRAME)).hasMessageContaining("neither pcap nor pcapng");
        assertThatThrownBy(() -> read(Arrays.copyOf(allResolutions(), 10))).hasMessageContaining("ends before");
        assertThatThrownBy(() -> CaptureReader.open(folder.resolve("none"))).hasMessageContaining("no such file");
        byte[] huge = pcap(BIG_ENDIAN, false, 1, FRAME);
        huge[32] = (byte) 0xFF;
        assertThatThrownBy(() -> read(huge)).hasMessageContaining("past the limit");
    }

    @Test
    void shouldReadOrRefuseAnyDamagedFile() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        List<byte[]> files =
                List.of(allResolutions(), gzip(allResolutions()), pcap(LITTLE_ENDIAN, false, 113, FRAME, FRAME));
        int refused = 0;
        for (int i = 0; i < 1500; i++) {
            byte[] file = files.get(i % 3).clone();
            for (int hits = 0; hits < 3; hits++) {
                file[random.nextInt(file.length)] = (byte) random.nextInt();
            }
            try {
                read(file);
            } catch (ConfigurationException e) {
                assertThat(e).hasMessageStartingWith("test.cap: ");
                refused++;
            }
        }
        assertThat(refused).isBetween(300, 1400);
    }
}
