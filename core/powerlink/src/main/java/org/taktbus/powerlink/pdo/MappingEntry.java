package org.taktbus.powerlink.pdo;

/** An entry of objects 1600h to 16FFh and 1A00h to 1AFFh: index (16 bits), sub-index (8), reserved (8), bit offset (16), bit length (16). */
public final class MappingEntry {
    private MappingEntry() {}

    /** Packs an entry. */
    public static long of(int index, int subIndex, int bitOffset, int bitLength) {
        return index | (long) subIndex << 16 | (long) bitOffset << 32 | (long) bitLength << 48;
    }

    /** The mapped object. */
    public static int index(long entry) {
        return (int) entry & 0xFFFF;
    }

    /** Its sub-index. */
    public static int subIndex(long entry) {
        return (int) (entry >>> 16) & 0xFF;
    }

    /** Where it starts in the payload. */
    public static int bitOffset(long entry) {
        return (int) (entry >>> 32) & 0xFFFF;
    }

    /** How long it is in the payload. */
    public static int bitLength(long entry) {
        return (int) (entry >>> 48);
    }
}
