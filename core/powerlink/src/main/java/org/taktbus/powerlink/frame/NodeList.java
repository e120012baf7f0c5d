package org.taktbus.powerlink.frame;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.util.Arrays;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/** A set of nodes, as it goes on the wire (IEC 61158-6-13, A.4): node n is bit n % 8 of octet n / 8. */
public final class NodeList {
    public static final int SIZE = 32;

    /** What {@link #next} gives when there is no node. */
    public static final int NONE = -1;

    private final long[] words = new long[SIZE / Long.BYTES];

    /** Whether the list at an offset holds a node. */
    public static boolean contains(DirectBuffer buffer, int list, int node) {
        return (buffer.getByte(list + (node >>> 3)) >> (node & 7) & 1) != 0;
    }

    /** Whether it holds a node. */
    public boolean contains(int node) {
        return (words[node >>> 6] & 1L << node) != 0;
    }

    /** Adds a node. */
    public void add(int node) {
        words[node >>> 6] |= 1L << node;
    }

    /** Adds all nodes of another list. */
    public void addAll(NodeList other) {
        for (int word = 0; word < words.length; word++) {
            words[word] |= other.words[word];
        }
    }

    /** Removes a node. */
    public void remove(int node) {
        words[node >>> 6] &= ~(1L << node);
    }

    /** Removes all. */
    public void clear() {
        Arrays.fill(words, 0);
    }

    /** Whether it holds none. */
    public boolean isEmpty() {
        return (words[0] | words[1] | words[2] | words[3]) == 0;
    }

    /** The lowest node from an id on, or {@link #NONE}. */
    public int next(int from) {
        for (int word = from >>> 6; word < words.length; word++) {
            long bits = word == from >>> 6 ? words[word] & -1L << from : words[word];
            if (bits != 0) {
                return word * Long.SIZE + Long.numberOfTrailingZeros(bits);
            }
        }
        return NONE;
    }

    /** The node that follows one when the list is gone through in a circle, or {@link #NONE}. */
    public int after(int node) {
        int next = next(node + 1);
        return next == NONE ? next(0) : next;
    }

    /** Writes the list at an offset. */
    public void put(MutableDirectBuffer buffer, int list) {
        for (int word = 0; word < words.length; word++) {
            buffer.putLong(list + word * Long.BYTES, words[word], LITTLE_ENDIAN);
        }
    }
}
