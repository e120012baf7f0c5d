package org.taktbus.powerlink.sdo;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import org.agrona.BitUtil;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The chained items of a WriteMultiple request or a ReadMultiple response (IEC 61158-6-13, 4.4.5.12 and 4.4.5.13), and
 * a cursor over them. The offset has four octets, as on real devices, and counts from the command header.
 *
 * <pre>
 * 0 offset of the next item, or 0   4 index (2)   6 sub-index   7 failed 80h, padding 03h   8 value or abort code
 * </pre>
 */
final class ItemList {
    static final int HEADER = 8;
    static final int FAILED = 0x80;

    /** Project-defined: bounds what one command can make the cycle thread do. */
    static final int MAX_ITEMS = 1024;

    private final UnsafeBuffer items = new UnsafeBuffer(0, 0);
    private int origin;
    private int item;
    private int next;

    /** How far the first item lies from the command header. */
    static int origin(boolean segmented) {
        return SdoPdu.COMMAND_HEADER + (segmented ? SdoPdu.DATA_SIZE : 0);
    }

    /** The octets of an item with a value of this length. */
    static int size(int valueLength) {
        return HEADER + BitUtil.align(valueLength, Integer.BYTES);
    }

    /**
     * Completes an item whose value is in place, and gives its size. Until {@link #link}, an item's first field holds
     * that size.
     */
    static int put(MutableDirectBuffer buffer, int item, int index, int subIndex, int flags, int valueLength) {
        int size = size(valueLength);
        buffer.putInt(item, size, LITTLE_ENDIAN);
        SdoPdu.putAddress(buffer, item + Integer.BYTES, index, subIndex, flags | (size - HEADER - valueLength));
        for (int i = HEADER + valueLength; i < size; i++) {
            buffer.putByte(item + i, (byte) 0);
        }
        return size;
    }

    /** Turns the sizes into offsets, which depend on whether the list will be sent in segments. */
    static void link(MutableDirectBuffer buffer, int first, int length, boolean segmented) {
        for (int at = 0; at < length; ) {
            int following = at + buffer.getInt(first + at, LITTLE_ENDIAN);
            buffer.putInt(first + at, following < length ? following + origin(segmented) : 0, LITTLE_ENDIAN);
            at = following;
        }
    }

    /** Places the cursor before the first item. False if the chain does not lead forwards through whole items, or is too long. */
    boolean wrap(DirectBuffer buffer, int first, int length, boolean segmented) {
        items.wrap(buffer, length == 0 ? 0 : first, length);
        origin = origin(segmented);
        int count = 0;
        for (item = 0; item < length; item = next) {
            if (length - item < HEADER || ++count > MAX_ITEMS) {
                return false;
            }
            next = following();
            if (next > length || next < item + HEADER || valueLength() < 0) {
                return false;
            }
        }
        next = 0;
        return true;
    }

    boolean next() {
        if (next >= items.capacity()) {
            return false;
        }
        item = next;
        next = following();
        return true;
    }

    private int following() {
        int offset = items.getInt(item, LITTLE_ENDIAN);
        return offset == 0 ? items.capacity() : offset - origin;
    }

    int index() {
        return SdoPdu.index(items, item + Integer.BYTES);
    }

    int subIndex() {
        return SdoPdu.subIndex(items, item + Integer.BYTES);
    }

    boolean failed() {
        return (items.getByte(item + HEADER - 1) & FAILED) != 0;
    }

    DirectBuffer buffer() {
        return items;
    }

    int valueOffset() {
        return item + HEADER;
    }

    int valueLength() {
        return next - item - HEADER - (items.getByte(item + HEADER - 1) & 3);
    }
}
