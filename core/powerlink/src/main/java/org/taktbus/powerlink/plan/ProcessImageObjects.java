package org.taktbus.powerlink.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Direction;
import org.taktbus.engine.config.Table;
import org.taktbus.engine.dictionary.Entry;
import org.taktbus.engine.dictionary.ObjectAddress;
import org.taktbus.powerlink.description.Description;
import org.taktbus.powerlink.plan.Channel.Item;

/**
 * The objects from A000h on, through which a CiA 302-4 managing node maps its process image. Each type has a range, and
 * all ranges of a direction lie over the same octets. openCONFIGURATOR and openPOWERLINK put 252 entries in an object.
 */
public final class ProcessImageObjects {
    private static final int OUTPUTS = 0xA000;
    private static final int INPUTS = 0xA480;
    private static final int OBJECTS_A_TYPE = 0x40;
    private static final int ENTRIES = 252;
    private static final Map<DataType, Integer> RANGES = Map.of(
            DataType.INTEGER8, 0x000,
            DataType.UNSIGNED8, 0x040,
            DataType.INTEGER16, 0x0C0,
            DataType.UNSIGNED16, 0x100,
            DataType.INTEGER32, 0x1C0,
            DataType.UNSIGNED32, 0x200,
            DataType.REAL32, 0x240,
            DataType.INTEGER64, 0x400,
            DataType.UNSIGNED64, 0x440);

    private final Direction direction;
    private int used;

    /** An empty image of one direction. */
    public ProcessImageObjects(Direction direction) {
        this.direction = direction;
    }

    /** The type of an object of the image. */
    public static Optional<DataType> type(ObjectAddress address) {
        int range = (address.index() - (address.index() >= INPUTS ? INPUTS : OUTPUTS)) & -OBJECTS_A_TYPE;
        return RANGES.entrySet().stream()
                .filter(known -> known.getValue() == range)
                .map(Map.Entry::getKey)
                .findFirst();
    }

    /** Where an object lies in the image, in bits. */
    public static Optional<Integer> bitOffset(ObjectAddress address) {
        return type(address)
                .map(type -> (address.index() % OBJECTS_A_TYPE * ENTRIES + address.subIndex() - 1)
                        * type.size()
                        * Byte.SIZE);
    }

    /** An unsigned integer of so many bits, or else octets. */
    public static DataType unsigned(int bits) {
        return bits == 1
                ? DataType.BOOLEAN
                : Stream.of(DataType.values())
                        .filter(type ->
                                type.kind() == DataType.Kind.UNSIGNED && type.size() == Math.ceilDiv(bits, Byte.SIZE))
                        .findFirst()
                        .orElse(DataType.OCTET_STRING);
    }

    /** The managing node's entries for a device's. What no type of the image fits goes in pieces, as octets. */
    public List<Item> mirror(List<Item> items, Description device) {
        List<Item> mirrored = new ArrayList<>();
        int done = 0;
        for (Item item :
                items.stream().sorted(Comparator.comparingInt(Item::bitOffset)).toList()) {
            DataType own =
                    device.dictionary().find(item.address()).map(Entry::type).orElse(DataType.DOMAIN);
            int end = Math.ceilDiv(item.end(), Byte.SIZE);
            for (int at = Math.max(done, item.bitOffset() / Byte.SIZE); at < end; ) {
                DataType type = RANGES.containsKey(own) && own.size() == end - at
                        ? own
                        : unsigned(Byte.SIZE * piece(end - at, own));
                mirrored.add(new Item(take(type), at * Byte.SIZE, type.size() * Byte.SIZE));
                at += type.size();
            }
            done = Math.max(done, end);
        }
        return mirrored;
    }

    /** A number stays in one piece; a block takes the widest pieces that leave no gap in the image. */
    private int piece(int left, DataType own) {
        return own.size() == left && Integer.bitCount(left) == 1
                ? left
                : Math.min(Integer.highestOneBit(left), Integer.lowestOneBit(used | Long.BYTES));
    }

    private ObjectAddress take(DataType type) {
        int position = Math.ceilDiv(used, type.size());
        if (position >= OBJECTS_A_TYPE * ENTRIES) {
            throw new ConfigurationException("the " + Table.word(direction) + "s need more than the "
                    + OBJECTS_A_TYPE * ENTRIES + " octets that the process image of a CDC can address");
        }
        used = (position + 1) * type.size();
        int first = (direction == Direction.INPUT ? INPUTS : OUTPUTS) + Objects.requireNonNull(RANGES.get(type));
        return new ObjectAddress(first + position / ENTRIES, position % ENTRIES + 1);
    }
}
