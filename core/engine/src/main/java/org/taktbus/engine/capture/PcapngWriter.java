package org.taktbus.engine.capture;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.taktbus.engine.capture.PcapngFormat.BYTE_ORDER_MAGIC;
import static org.taktbus.engine.capture.PcapngFormat.ENHANCED_PACKET;
import static org.taktbus.engine.capture.PcapngFormat.EPB_FLAGS;
import static org.taktbus.engine.capture.PcapngFormat.IF_TSRESOL;
import static org.taktbus.engine.capture.PcapngFormat.INTERFACE_DESCRIPTION;
import static org.taktbus.engine.capture.PcapngFormat.SECTION_HEADER;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import org.agrona.BitUtil;
import org.agrona.DirectBuffer;
import org.taktbus.engine.Link;

/** Writes Ethernet frames with nanosecond times as pcapng (draft-ietf-opsawg-pcapng, sections 4.1 to 4.3). */
public final class PcapngWriter implements Closeable {
    private static final short ETHERNET = 1;
    private static final int NANOSECONDS = 9;
    private static final int INBOUND = 1;
    private static final int OUTBOUND = 2;

    private final OutputStream out;
    private final ByteBuffer block = ByteBuffer.allocate(Link.MAX_FRAME + 64).order(LITTLE_ENDIAN);

    /** Starts a capture on a stream, which it then owns. */
    public PcapngWriter(OutputStream stream) throws IOException {
        out = new BufferedOutputStream(stream, 1 << 16);
        begin(SECTION_HEADER)
                .putInt(BYTE_ORDER_MAGIC)
                .putShort((short) 1)
                .putShort((short) 0)
                .putLong(-1);
        end();
        begin(INTERFACE_DESCRIPTION).putShort(ETHERNET).putShort((short) 0).putInt(0);
        block.putShort(IF_TSRESOL).putShort((short) 1).putInt(NANOSECONDS).putInt(0);
        end();
    }

    /** Adds a frame of at most {@link Link#MAX_FRAME} octets. */
    public void write(long epochNanos, boolean sent, DirectBuffer buffer, int offset, int length) throws IOException {
        begin(ENHANCED_PACKET).putInt(0).putInt((int) (epochNanos >>> 32)).putInt((int) epochNanos);
        block.putInt(length).putInt(length);
        int data = block.position();
        buffer.getBytes(offset, block.array(), data, length);
        block.putInt(data + length, 0).position(BitUtil.align(data + length, Integer.BYTES));
        block.putShort(EPB_FLAGS)
                .putShort((short) Integer.BYTES)
                .putInt(sent ? OUTBOUND : INBOUND)
                .putInt(0);
        end();
    }

    private ByteBuffer begin(int type) {
        return block.clear().putInt(type).putInt(0);
    }

    private void end() throws IOException {
        int length = block.position() + Integer.BYTES;
        block.putInt(length).putInt(Integer.BYTES, length);
        out.write(block.array(), 0, length);
    }

    /** Hands what has been written to the stream. */
    public void flush() throws IOException {
        out.flush();
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
