package org.taktbus.engine.capture;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.Link;
import org.taktbus.engine.wire.Ethernet;

/**
 * Reads a pcap or pcapng capture frame by frame, in constant memory. The format, byte order and gzip compression are
 * told from the content. Frames come as a {@link org.taktbus.engine.Link} would deliver them: Ethernet, without VLAN
 * tags or check sequence. For one thread.
 *
 * <p>A file that is no capture, or is damaged, gets a {@link ConfigurationException}. One that merely ends early is
 * read up to the cut, which {@link #isCutOff} then reports.
 */
public final class CaptureReader implements Closeable {
    /** What {@link #vlan} gives for a frame without a tag. */
    public static final int UNTAGGED = -1;

    // Link types (draft-ietf-opsawg-pcaplinktype).
    private static final int ETHERNET = 1;
    private static final int LINUX_COOKED = 113;
    private static final int LINUX_COOKED_2 = 276;
    private static final int NET_ANALYZER = 240;
    private static final int NET_ANALYZER_WITH_PREAMBLE = 241;

    private static final int GZIP_MAGIC = 0x1F8B;
    private static final int ADDRESSES = 12;
    private static final int TAG = 4;
    private static final int CHECK_SEQUENCE = 4;
    private static final int STREAM_BUFFER = 1 << 16;

    private final Records records;
    private final Packet packet = new Packet();
    private final Format format;
    private final UnsafeBuffer buffer = new UnsafeBuffer(packet.octets);
    private final CRC32 crc = new CRC32();
    private long number;
    private int offset;
    private int length;
    private int vlan;
    private boolean ended;
    private boolean cutOff;

    /** A file format, past its magic number. */
    interface Format {
        /** Reads the next frame; false at a clean end. A cut is an {@link EOFException}. */
        boolean next(Packet packet) throws IOException;
    }

    private CaptureReader(InputStream in, String name) throws IOException {
        records = new Records(in, name);
        if (records.atEnd()) {
            throw new ConfigurationException(name + ": is empty, not a capture");
        }
        int magic = records.read(Integer.BYTES).getInt();
        format = magic == PcapngFormat.SECTION_HEADER ? new PcapngFormat(records) : new PcapFormat(records, magic);
    }

    /** Opens a file. */
    public static CaptureReader open(Path file) {
        if (Files.isDirectory(file)) {
            throw new ConfigurationException(file + ": is a folder, not a capture");
        }
        try {
            return open(Files.newInputStream(file), file.toString());
        } catch (NoSuchFileException e) {
            throw new ConfigurationException(file + ": no such file", e);
        } catch (AccessDeniedException e) {
            throw new ConfigurationException(file + ": no permission to read it", e);
        } catch (IOException e) {
            throw unreadable(file.toString(), e);
        }
    }

    /** Reads a stream, which it then owns. The name is for messages. */
    public static CaptureReader open(InputStream stream, String name) {
        InputStream in = new BufferedInputStream(new Unmeasured(stream), STREAM_BUFFER);
        try {
            in.mark(2);
            boolean compressed = (in.read() << 8 | in.read()) == GZIP_MAGIC;
            in.reset();
            if (compressed) {
                in = new BufferedInputStream(new Unmeasured(new GZIPInputStream(in, STREAM_BUFFER)), STREAM_BUFFER);
            }
            return new CaptureReader(in, name);
        } catch (IOException | ConfigurationException e) {
            try {
                in.close();
            } catch (IOException closing) {
                e.addSuppressed(closing);
            }
            throw e instanceof ConfigurationException refusal
                    ? refusal
                    : e instanceof EOFException
                            ? new ConfigurationException(name + ": ends before a capture's header does", e)
                            : unreadable(name, e);
        }
    }

    /**
     * Keeps a buffered stream from reading ahead twice in one call, which would lose what came before a cut in
     * compressed data, and from asking a pipe for its size.
     */
    private static final class Unmeasured extends java.io.FilterInputStream {
        Unmeasured(InputStream in) {
            super(in);
        }

        @Override
        public int available() {
            return 0;
        }
    }

    private static ConfigurationException unreadable(String name, Exception cause) {
        return new ConfigurationException(name + ": cannot be read: " + cause.getMessage(), cause);
    }

    /** Moves to the next frame; false at the end. */
    public boolean next() {
        try {
            ended = ended || !format.next(packet);
        } catch (EOFException e) {
            ended = true;
            cutOff = true;
        } catch (IOException e) {
            throw unreadable(records.name(), e);
        }
        if (ended) {
            return false;
        }
        number++;
        findEthernet();
        return true;
    }

    private void findEthernet() {
        vlan = UNTAGGED;
        offset = switch (packet.linkType) {
            case ETHERNET -> 0;
            case LINUX_COOKED -> uncook(16, 6, 14);
            case LINUX_COOKED_2 -> uncook(20, 12, 0);
            case NET_ANALYZER -> 4;
            case NET_ANALYZER_WITH_PREAMBLE -> 12;
            default -> packet.length;
        };
        length = packet.length - offset;
        if (packet.whole && (packet.checkSequence > 0 || endsWithItsChecksum())) {
            length -= packet.checkSequence > 0 ? packet.checkSequence : CHECK_SEQUENCE;
        }
        while (length >= Ethernet.HEADER + TAG && isTag(Ethernet.etherType(buffer, offset))) {
            vlan = vlan == UNTAGGED ? buffer.getShort(offset + Ethernet.HEADER, BIG_ENDIAN) & 0x0FFF : vlan;
            System.arraycopy(packet.octets, offset, packet.octets, offset + TAG, ADDRESSES);
            offset += TAG;
            length -= TAG;
        }
        if (length < Ethernet.HEADER) {
            offset = 0;
            length = 0;
        }
    }

    /** A capture on Linux's "any" device has no destination address; the header made for it has zero there. */
    private int uncook(int header, int source, int protocol) {
        int frame = header - Ethernet.HEADER;
        Ethernet.putHeader(
                buffer, frame, 0, Ethernet.getAddress(buffer, source), buffer.getShort(protocol, BIG_ENDIAN) & 0xFFFF);
        return frame;
    }

    // Most files do not say whether their frames have one.
    private boolean endsWithItsChecksum() {
        if (length < Link.MIN_FRAME + CHECK_SEQUENCE) {
            return false;
        }
        crc.reset();
        crc.update(packet.octets, offset, length - CHECK_SEQUENCE);
        return (int) crc.getValue() == buffer.getInt(offset + length - CHECK_SEQUENCE, LITTLE_ENDIAN);
    }

    private static boolean isTag(int etherType) {
        return etherType == 0x8100 || etherType == 0x88A8 || etherType == 0x9100;
    }

    /** The frame's number in the file, from 1. After the end, the number of frames. */
    public long number() {
        return number;
    }

    /** When the frame was captured, in nanoseconds since 1970. */
    public long epochNanos() {
        return packet.epochNanos;
    }

    /** The memory that holds the frame, until {@link #next}. */
    public DirectBuffer buffer() {
        return buffer;
    }

    /** Where the frame starts. */
    public int offset() {
        return offset;
    }

    /** The octets of the frame: at least an Ethernet header, or 0 if it is too short or of another link type. */
    public int length() {
        return length;
    }

    /** Whether the capture kept all of the frame. */
    public boolean isWhole() {
        return packet.whole;
    }

    /** The id in the outermost VLAN tag, or {@link #UNTAGGED}. */
    public int vlan() {
        return vlan;
    }

    /** Whether the file has ended in the middle of a record. */
    public boolean isCutOff() {
        return cutOff;
    }

    @Override
    public void close() throws IOException {
        records.close();
    }
}
