package org.taktbus.powerlink.frame;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/**
 * ASnd services 3 and 4: NMT requests, commands and information (IEC 61158-6-13, 4.4.3 and 4.4.4).
 *
 * <pre>18 command   19 target (request only)   20 data</pre>
 */
public final class NmtFrame {
    public static final int DATA = 20;

    /** The data of PublishNodeStates: one state for each of nodes 1 to 255. */
    public static final int NODE_STATES_SIZE = 255;

    /** The data of PublishTime: milliseconds after midnight (4) and days since 1984 (2). */
    public static final int TIME_SIZE = 6;

    private static final long DAY_MILLIS = 86_400_000;
    private static final int DAYS_TO_1984 = 5113;

    private NmtFrame() {}

    /** Writes a command of the managing node, and gives the length without data. */
    public static int putCommand(MutableDirectBuffer buffer, int frame, long mac, int destination, int command) {
        Asnd.put(buffer, frame, mac, destination, Frame.MN, Asnd.NMT_COMMAND);
        buffer.putByte(frame + 18, (byte) command);
        return DATA;
    }

    /** Writes a node's request that the managing node send a command, and gives the length without data. */
    public static int putRequest(MutableDirectBuffer buffer, int frame, long mac, int node, int command, int target) {
        Asnd.put(buffer, frame, mac, Frame.MN, node, Asnd.NMT_REQUEST);
        buffer.putShort(frame + 18, (short) (command | target << 8), LITTLE_ENDIAN);
        return DATA;
    }

    /** One of {@link NmtCommand}. */
    public static int command(DirectBuffer buffer, int frame) {
        return Frame.u8(buffer, frame + 18);
    }

    /** The target of a request. */
    public static int target(DirectBuffer buffer, int frame) {
        return Frame.u8(buffer, frame + 19);
    }

    /** Writes the data of PublishTime, and gives the frame's length. */
    public static int putTime(MutableDirectBuffer buffer, int frame, long epochNanos) {
        long millis = epochNanos / 1_000_000;
        buffer.putInt(frame + DATA, (int) (millis % DAY_MILLIS), LITTLE_ENDIAN);
        buffer.putShort(frame + DATA + 4, (short) Math.max(0, millis / DAY_MILLIS - DAYS_TO_1984), LITTLE_ENDIAN);
        return DATA + TIME_SIZE;
    }

    /** The data of PublishTime, in milliseconds since 1970. */
    public static long epochMillis(DirectBuffer buffer, int frame) {
        long days = (long) Frame.u16(buffer, frame + DATA + 4) + DAYS_TO_1984;
        return days * DAY_MILLIS + (Frame.u32(buffer, frame + DATA) & 0x0FFF_FFFF);
    }
}
