package org.taktbus.powerlink.plan;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.taktbus.engine.Direction;
import org.taktbus.engine.dictionary.ObjectAddress;
import org.taktbus.powerlink.frame.Poll;
import org.taktbus.powerlink.pdo.MappingEntry;

/**
 * One PDO: the frame that it is in, and what it carries.
 *
 * @param number its place after 1400h, 1600h, 1800h or 1A00h
 * @param node sub-index 1 of its communication parameters
 */
public record Channel(int number, int node, int version, List<Item> items) {
    /** The most entries that a mapping has. */
    public static final int MAX_ITEMS = 254;

    private static final int CHANNELS = 256;

    /** Receiving or transmitting, as the node that holds the objects sees it. */
    public enum Side {
        RECEIVE(0x1400, "RPDO"),
        TRANSMIT(0x1800, "TPDO");

        private final int base;
        private final String word;

        Side(int base, String word) {
            this.base = base;
            this.word = word;
        }

        /** A controlled node's side for a variable of the managing node. */
        public static Side ofDevice(Direction direction) {
            return direction == Direction.INPUT ? TRANSMIT : RECEIVE;
        }

        /** The managing node's side for one of its variables. */
        public static Side ofManager(Direction direction) {
            return direction == Direction.INPUT ? RECEIVE : TRANSMIT;
        }

        /** The index of a channel's communication parameters. */
        public int communication(int channel) {
            return base + channel;
        }

        /** The index of a channel's mapping. */
        public int mapping(int channel) {
            return base + 0x200 + channel;
        }

        /** RPDO or TPDO. */
        public String word() {
            return word;
        }
    }

    /** A mapping entry. */
    public record Item(ObjectAddress address, int bitOffset, int bits) {
        /** Reads an entry. */
        public static Item of(long entry) {
            return new Item(
                    new ObjectAddress(MappingEntry.index(entry), MappingEntry.subIndex(entry)),
                    MappingEntry.bitOffset(entry),
                    MappingEntry.bitLength(entry));
        }

        /** The entry. */
        public long encode() {
            return MappingEntry.of(address.index(), address.subIndex(), bitOffset, bits);
        }

        /** The bit after its last. */
        public int end() {
            return bitOffset + bits;
        }

        /** Whether these bits of the frame lie within it. */
        public boolean covers(int offset, int length) {
            return offset >= bitOffset && offset + length <= end();
        }
    }

    /** The numbers in a dictionary. */
    @FunctionalInterface
    public interface Numbers {
        /** An object's value, or the fallback. */
        long number(int index, int subIndex, long fallback);
    }

    /** Whether an index is one of the PDO objects. */
    public static boolean isPdoObject(int index) {
        return index >= 0x1400 && index < 0x1C00;
    }

    /** Whether an index is that of a mapping. */
    public static boolean isMapping(int index) {
        return index >>> 8 == 0x16 || index >>> 8 == 0x1A;
    }

    /** One channel of a dictionary. Empty entries are left out. */
    public static Channel read(Numbers objects, Side side, int number) {
        long count = Math.min(objects.number(side.mapping(number), 0, 0), MAX_ITEMS);
        List<Item> items = IntStream.rangeClosed(1, (int) count)
                .mapToObj(sub -> Item.of(objects.number(side.mapping(number), sub, 0)))
                .filter(item -> item.bits() != 0)
                .toList();
        int communication = side.communication(number);
        return new Channel(
                number, (int) objects.number(communication, 1, 0), (int) objects.number(communication, 2, 0), items);
    }

    /** The channels of a dictionary that carry something. */
    public static List<Channel> all(Numbers objects, Side side) {
        return IntStream.range(0, CHANNELS)
                .mapToObj(number -> read(objects, side, number))
                .filter(channel -> !channel.items().isEmpty())
                .toList();
    }

    /** The octets of the frame that it reaches into. */
    public int size() {
        return Math.ceilDiv(items.stream().mapToInt(Item::end).max().orElse(0), Byte.SIZE);
    }

    /** The payload limit that it needs. */
    public int payloadLimit() {
        return Math.max(size(), Poll.MIN_PAYLOAD_LIMIT);
    }

    /** The entry that maps an object. */
    public Optional<Item> item(ObjectAddress address) {
        return items.stream().filter(item -> item.address().equals(address)).findFirst();
    }
}
