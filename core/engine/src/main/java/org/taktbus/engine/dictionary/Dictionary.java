package org.taktbus.engine.dictionary;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Entries in address order. Immutable; the look-ups by number do not allocate. */
public final class Dictionary {
    /** What {@link #slot} returns for an address that is not there. */
    public static final int ABSENT = -1;

    private final Entry[] entries;
    private final int[] keys;

    /** Of two entries with one address, the later wins. */
    public Dictionary(Collection<Entry> entries) {
        Map<ObjectAddress, Entry> sorted = new TreeMap<>();
        entries.forEach(entry -> sorted.put(entry.address(), entry));
        this.entries = sorted.values().toArray(Entry[]::new);
        this.keys = sorted.keySet().stream().mapToInt(ObjectAddress::key).toArray();
    }

    /** The number of entries. */
    public int size() {
        return entries.length;
    }

    /** The position of an entry, or {@link #ABSENT}. */
    public int slot(int index, int subIndex) {
        return Math.max(Arrays.binarySearch(keys, ObjectAddress.key(index, subIndex)), ABSENT);
    }

    /** The position of the first entry of an index, or {@link #ABSENT}. The others follow it. */
    public int firstSlot(int index) {
        int found = Arrays.binarySearch(keys, ObjectAddress.key(index, 0));
        int slot = found >= 0 ? found : -found - 1;
        return slot < keys.length && keys[slot] >>> 8 == index ? slot : ABSENT;
    }

    /** The entry at a position. */
    public Entry entry(int slot) {
        return entries[slot];
    }

    /** All entries. */
    public List<Entry> entries() {
        return List.of(entries);
    }

    /** The entry at an address. */
    public Optional<Entry> find(ObjectAddress address) {
        int slot = slot(address.index(), address.subIndex());
        return slot == ABSENT ? Optional.empty() : Optional.of(entries[slot]);
    }
}
