package org.taktbus.engine.capture;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.taktbus.engine.ConfigurationException;

/** The pcap format (draft-ietf-opsawg-pcap, sections 4 and 5). */
final class PcapFormat implements CaptureReader.Format {
    private static final int MICROSECONDS = 0xA1B2C3D4;
    private static final int NANOSECONDS = 0xA1B23C4D;
    private static final int CHECK_SEQUENCE_DECLARED = 1 << 26;

    private final Records records;
    private final long nanosPerTick;
    private final int linkField;

    PcapFormat(Records records, int magic) throws IOException {
        this.records = records;
        boolean bigEndian = magic == MICROSECONDS || magic == NANOSECONDS;
        int kind = bigEndian ? magic : Integer.reverseBytes(magic);
        if (kind != MICROSECONDS && kind != NANOSECONDS) {
            throw new ConfigurationException(
                    "%s: is neither pcap nor pcapng (it starts with %08X); Wireshark's editcap converts other formats"
                            .formatted(records.name(), magic));
        }
        records.order(bigEndian ? BIG_ENDIAN : LITTLE_ENDIAN);
        nanosPerTick = kind == NANOSECONDS ? 1 : 1000;
        linkField = records.read(20).getInt(16);
    }

    @Override
    public boolean next(Packet packet) throws IOException {
        if (records.atEnd()) {
            return false;
        }
        ByteBuffer header = records.read(16);
        packet.epochNanos = Integer.toUnsignedLong(header.getInt()) * 1_000_000_000
                + Integer.toUnsignedLong(header.getInt()) * nanosPerTick;
        packet.linkType = linkField & 0xFFFF;
        packet.checkSequence = (linkField & CHECK_SEQUENCE_DECLARED) == 0 ? 0 : (linkField >>> 28) * 2;
        records.readPacket(packet, Integer.toUnsignedLong(header.getInt()), Integer.toUnsignedLong(header.getInt()));
        return true;
    }
}
