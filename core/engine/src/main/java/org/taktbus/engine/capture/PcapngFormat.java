package org.taktbus.engine.capture;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.agrona.BitUtil;

/** The pcapng format (draft-ietf-opsawg-pcapng, sections 3 and 4). Blocks that hold no frame are skipped. */
final class PcapngFormat implements CaptureReader.Format {
    static final int SECTION_HEADER = 0x0A0D0D0A;
    static final int BYTE_ORDER_MAGIC = 0x1A2B3C4D;
    static final int INTERFACE_DESCRIPTION = 1;
    static final int ENHANCED_PACKET = 6;
    static final short IF_TSRESOL = 9;
    static final short EPB_FLAGS = 2;

    private static final int OBSOLETE_PACKET = 2;
    private static final int SIMPLE_PACKET = 3;
    private static final int IF_FCSLEN = 13;
    private static final int IF_TSOFFSET = 14;
    private static final int FRAMING = 12;
    private static final int MAX_BLOCK = 16 << 20;
    private static final int MAX_INTERFACES = 4096;
    private static final long SECOND = 1_000_000_000;

    private static final class Interface {
        int linkType;
        long snapLength;
        int resolution = 6;
        long offsetSeconds;
        int checkSequence;

        /** A tick is a negative power of ten or, with the top bit set, of two. */
        long epochNanos(long ticks) {
            int exponent = resolution & 0x7F;
            long nanos = ticks;
            if (resolution != exponent) {
                long high = Math.unsignedMultiplyHigh(ticks, SECOND);
                nanos = exponent >= Long.SIZE
                        ? high >>> (exponent - Long.SIZE)
                        : (ticks * SECOND) >>> exponent | (exponent == 0 ? 0 : high << (Long.SIZE - exponent));
            } else {
                for (int i = exponent; i != 9; i += exponent < 9 ? 1 : -1) {
                    nanos = exponent < 9 ? nanos * 10 : Long.divideUnsigned(nanos, 10);
                }
            }
            return nanos + offsetSeconds * SECOND;
        }
    }

    private final Records records;
    private final List<Interface> interfaces = new ArrayList<>();
    private long blockLength;
    private long bodyEnd;

    PcapngFormat(Records records) throws IOException {
        this.records = records;
        beginSection();
        endBlock();
    }

    private void beginSection() throws IOException {
        long start = records.position() - Integer.BYTES;
        records.order(BIG_ENDIAN);
        ByteBuffer header = records.read(12);
        int magic = header.getInt(4);
        if (magic != BYTE_ORDER_MAGIC && magic != Integer.reverseBytes(BYTE_ORDER_MAGIC)) {
            throw records.damaged("a section has no byte-order mark");
        }
        records.order(magic == BYTE_ORDER_MAGIC ? BIG_ENDIAN : LITTLE_ENDIAN);
        if (header.getShort(8) != 1) {
            throw records.damaged("pcapng version " + header.getShort(8) + " is not known; version 1 is");
        }
        beginBlock(start, header.getInt(0));
        interfaces.clear();
    }

    private void beginBlock(long start, int length) {
        blockLength = Integer.toUnsignedLong(length);
        if (blockLength < FRAMING || blockLength > MAX_BLOCK) {
            throw records.damaged("a block of " + blockLength + " octets is outside " + FRAMING + " to " + MAX_BLOCK);
        }
        // Some old writers left the padding out of the length.
        bodyEnd = start + BitUtil.align(length, Integer.BYTES) - Integer.BYTES;
    }

    private void endBlock() throws IOException {
        need(0);
        records.skipTo(bodyEnd);
        if (Integer.toUnsignedLong(records.read(Integer.BYTES).getInt()) != blockLength) {
            throw records.damaged("a block's two lengths differ");
        }
    }

    private void need(long octets) {
        if (octets > bodyEnd - records.position()) {
            throw records.damaged("a block is too short for its contents");
        }
    }

    private ByteBuffer body(int octets) throws IOException {
        need(octets);
        return records.read(octets);
    }

    @Override
    public boolean next(Packet packet) throws IOException {
        while (!records.atEnd()) {
            long start = records.position();
            int type = records.read(Integer.BYTES).getInt();
            if (type == SECTION_HEADER) {
                beginSection();
            } else {
                beginBlock(start, records.read(Integer.BYTES).getInt());
            }
            boolean isFrame = type == ENHANCED_PACKET || type == OBSOLETE_PACKET || type == SIMPLE_PACKET;
            if (isFrame) {
                readPacket(type, packet);
            } else if (type == INTERFACE_DESCRIPTION) {
                readInterface();
            }
            endBlock();
            if (isFrame) {
                return true;
            }
        }
        return false;
    }

    private void readInterface() throws IOException {
        if (interfaces.size() == MAX_INTERFACES) {
            throw records.damaged("a section has more than the limit of " + MAX_INTERFACES + " interfaces");
        }
        Interface added = new Interface();
        ByteBuffer fields = body(8);
        added.linkType = fields.getShort(0) & 0xFFFF;
        added.snapLength = Integer.toUnsignedLong(fields.getInt(4));
        while (bodyEnd - records.position() >= Integer.BYTES) {
            ByteBuffer option = body(Integer.BYTES);
            int code = option.getShort();
            int length = option.getShort() & 0xFFFF;
            long end = Math.min(bodyEnd, records.position() + BitUtil.align(length, Integer.BYTES));
            if (code == IF_TSRESOL && length == 1) {
                added.resolution = body(1).get() & 0xFF;
            } else if (code == IF_FCSLEN && length == 1) {
                // The draft says bits, and its example octets; writers do both.
                int declared = body(1).get() & 0xFF;
                added.checkSequence = declared < Byte.SIZE ? declared : declared / Byte.SIZE;
            } else if (code == IF_TSOFFSET && length == Long.BYTES) {
                added.offsetSeconds = body(Long.BYTES).getLong();
            }
            records.skipTo(end);
        }
        interfaces.add(added);
    }

    private void readPacket(int type, Packet packet) throws IOException {
        ByteBuffer fields = body(type == SIMPLE_PACKET ? 4 : 20);
        int id = type == SIMPLE_PACKET ? 0 : type == OBSOLETE_PACKET ? fields.getShort(0) : fields.getInt(0);
        if (id < 0 || id >= interfaces.size()) {
            throw records.damaged("a frame is from interface " + id + ", which has not been described");
        }
        Interface source = interfaces.get(id);
        long original = Integer.toUnsignedLong(fields.getInt(type == SIMPLE_PACKET ? 0 : 16));
        long captured;
        if (type == SIMPLE_PACKET) {
            // It has no time of its own, and keeps that of the frame before.
            captured = source.snapLength == 0 ? original : Math.min(original, source.snapLength);
        } else {
            captured = Integer.toUnsignedLong(fields.getInt(12));
            packet.epochNanos =
                    source.epochNanos((long) fields.getInt(4) << 32 | Integer.toUnsignedLong(fields.getInt(8)));
        }
        packet.linkType = source.linkType;
        packet.checkSequence = source.checkSequence;
        need(captured);
        records.readPacket(packet, captured, original);
    }
}
