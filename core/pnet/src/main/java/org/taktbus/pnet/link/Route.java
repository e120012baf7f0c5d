package org.taktbus.pnet.link;

import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A list of addresses from 0 to 127, changed in place so that routing does not allocate. For one thread. */
public final class Route {
    /** The most addresses that a route holds. */
    public static final int CAPACITY = 24;

    /** The node address that reaches every node of a network. */
    public static final int BROADCAST = 126;

    /** What {@link #get} gives past the end. */
    public static final int NONE = -1;

    private final byte[] addresses = new byte[CAPACITY];
    private int length;

    /** An empty route. */
    public Route() {}

    /** The number of addresses. */
    public int length() {
        return length;
    }

    /** The address at a position from 0, or {@link #NONE}. */
    public int get(int position) {
        return position >= 0 && position < length ? addresses[position] : NONE;
    }

    /** Whether an address is in it. */
    public boolean contains(int address) {
        for (int i = 0; i < length; i++) {
            if (addresses[i] == address) {
                return true;
            }
        }
        return false;
    }

    /** Whether another route has the same addresses. */
    public boolean matches(Route other) {
        return Arrays.equals(addresses, 0, length, other.addresses, 0, other.length);
    }

    /** Removes all addresses. */
    public void clear() {
        length = 0;
    }

    /** Takes the addresses of another route. */
    public void set(Route other) {
        System.arraycopy(other.addresses, 0, addresses, 0, CAPACITY);
        length = other.length;
    }

    /** Adds an address at the end; false if the route is full or the address out of range. */
    public boolean append(int address) {
        return insert(length, address);
    }

    /** Adds an address in front; false if the route is full or the address out of range. */
    public boolean prepend(int address) {
        return insert(0, address);
    }

    private boolean insert(int position, int address) {
        if (length == CAPACITY || address >>> 7 != 0) {
            return false;
        }
        for (int i = length++; i > position; i--) {
            addresses[i] = addresses[i - 1];
        }
        addresses[position] = (byte) address;
        return true;
    }

    /** Removes the first address, if there is one. */
    public void removeFirst() {
        for (int i = 1; i < length; i++) {
            addresses[i - 1] = addresses[i];
        }
        length = Math.max(0, length - 1);
    }

    @Override
    public String toString() {
        return IntStream.range(0, length).mapToObj(i -> "" + addresses[i]).collect(Collectors.joining("."));
    }
}
