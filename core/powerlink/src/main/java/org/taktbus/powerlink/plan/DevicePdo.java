package org.taktbus.powerlink.plan;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.DataType;
import org.taktbus.engine.dictionary.Entry;
import org.taktbus.engine.dictionary.ObjectAddress;
import org.taktbus.powerlink.concise.Index;
import org.taktbus.powerlink.description.Description;
import org.taktbus.powerlink.frame.Frame;
import org.taktbus.powerlink.frame.Poll;
import org.taktbus.powerlink.plan.Channel.Item;
import org.taktbus.powerlink.plan.Channel.Side;

/** What a device allows in one of its PDOs. */
final class DevicePdo {
    private final Description device;
    private final Side side;
    private final Channel described;
    private final int capacity;
    private final boolean fixed;

    DevicePdo(Description device, Side side, int number) {
        this.device = device;
        this.side = side;
        this.described = Channel.read(device::number, side, number);
        int index = side.mapping(number);
        int writable = (int) IntStream.rangeClosed(1, Channel.MAX_ITEMS)
                .takeWhile(sub -> device.isWritable(index, sub))
                .count();
        long stated = device.features().number("PDO" + side.word() + "ChannelObjects", Channel.MAX_ITEMS);
        this.capacity = (int) Math.min(writable, stated == 0 ? Channel.MAX_ITEMS : stated);
        this.fixed = writable == 0
                || !device.isWritable(index, 0)
                || !device.features().flag("SDOServer", true);
    }

    int number() {
        return described.number();
    }

    /** Whether the mapping is the device's own, and cannot be written. */
    boolean isFixed() {
        return fixed;
    }

    /** What is mapped whatever the user asks for: a fixed mapping, or one that an XDC's author chose. */
    List<Item> kept() {
        boolean configured = IntStream.of(0, 1)
                .anyMatch(sub -> device.settings().containsKey(new ObjectAddress(side.mapping(number()), sub)));
        return fixed || (configured && number() == 0 && (described.node() == 0 || described.node() == Frame.MN))
                ? described.items()
                : List.of();
    }

    /** Whether the channel can be pointed at another node's frame, and at any place in it. */
    boolean isMovable() {
        return !fixed && device.isWritable(side.communication(number()), 1);
    }

    /**
     * Lays out what is kept, then the wanted objects. Those go widest first, which aligns numbers, and makes the result
     * independent of the order in which they were asked for.
     *
     * @param node whose frame it is, as the communication parameters have it
     * @param start the first octet that it may use
     */
    Channel pack(Collection<Entry> wanted, int node, int start) {
        if (fixed) {
            return described;
        }
        List<Item> kept = kept();
        Stream<Item> added = wanted.stream()
                .distinct()
                .filter(entry -> kept.stream().noneMatch(item -> item.address().equals(entry.address())))
                .sorted(Comparator.comparingInt((Entry entry) -> -Integer.lowestOneBit(entry.capacity() | Long.BYTES))
                        .thenComparing(Entry::address))
                .map(entry -> new Item(entry.address(), 0, bits(entry)));
        long step = Math.max(granularity(), Byte.SIZE);
        List<Item> items = new ArrayList<>();
        long end = (long) start * Byte.SIZE;
        for (Item item : Stream.concat(kept.stream(), added).toList()) {
            long offset = Math.ceilDiv(end, step) * step;
            end = offset + item.bits();
            items.add(new Item(item.address(), (int) offset, item.bits()));
        }
        return checked(new Channel(number(), node, described.version(), items));
    }

    /** The length of an object's mapping entry. */
    int bits(Entry entry) {
        return entry.type() == DataType.BOOLEAN && granularity() == 1 ? 1 : entry.capacity() * Byte.SIZE;
    }

    /** The bits that an entry's offset must be a multiple of. */
    long granularity() {
        return Math.clamp(device.features().number("PDOGranularity", Byte.SIZE), 1, 255);
    }

    /** The channel, if the device can hold it. */
    Channel checked(Channel channel) {
        if (channel.items().size() > capacity) {
            throw new ConfigurationException("its " + side.word() + " would map "
                    + channel.items().size() + " objects, and the device allows " + capacity);
        }
        checkPayload(channel.size());
        return channel;
    }

    /** Throws if the device cannot take or send a payload of this size. */
    void checkPayload(int size) {
        int sub = side == Side.TRANSMIT ? Index.Timing.MAX_SENT : Index.Timing.MAX_RECEIVED;
        long stated = device.number(Index.CYCLE_TIMING, sub, 0);
        long most = stated == 0 ? Poll.MAX_PAYLOAD : Math.min(stated, Poll.MAX_PAYLOAD);
        if (size > most) {
            throw new ConfigurationException("the frame of its " + side.word() + " would carry " + size
                    + " octets, and the device allows " + most);
        }
    }

    /** Sets a channel that came from {@link #pack} or {@link #checked}. */
    void write(Writes writes, Channel channel) {
        if (!fixed) {
            writes.change(device, side.communication(number()), 1, channel.node());
            writes.change(device, side.communication(number()), 2, channel.version());
            writes.putMapping(side, channel);
        }
    }
}
