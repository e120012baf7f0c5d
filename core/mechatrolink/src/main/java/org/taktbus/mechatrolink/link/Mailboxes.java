package org.taktbus.mechatrolink.link;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.card.DataLink;
import org.taktbus.engine.card.DataLinkSettings;
import org.taktbus.engine.wire.Memory;
import org.taktbus.mechatrolink.pdu.Format;

/** The latest command and response of each known node, and the round in which each may be read. */
final class Mailboxes {
    static final int UNKNOWN = -1;

    private final UnsafeBuffer buffer;
    private final byte[] indices = new byte[1 << Short.SIZE];
    private final int[] sizes;
    private final long[] rounds;
    private long round = 1;

    Mailboxes(DataLinkSettings settings) {
        List<Integer> nodes = Stream.concat(settings.nodes().stream(), settings.monitored().stream())
                .toList();
        sizes = nodes.stream().mapToInt(settings::pduSize).toArray();
        rounds = new long[2 * sizes.length];
        buffer = Memory.allocate(Math.max(1, rounds.length) * Format.LARGEST);
        Arrays.fill(indices, (byte) UNKNOWN);
        for (int i = 0; i < sizes.length; i++) {
            indices[nodes.get(i)] = (byte) i;
        }
    }

    DirectBuffer buffer() {
        return buffer;
    }

    /** A node's place among the station's own nodes and then the monitored ones, or {@link #UNKNOWN}. */
    int index(int node) {
        return indices[node];
    }

    int size(int index) {
        return sizes[index];
    }

    /** Keeps an entry's PDU, and tells whether it is the first of this round. */
    boolean put(int index, boolean response, DirectBuffer frame, int entry) {
        int box = box(index, response);
        buffer.putBytes(box * Format.LARGEST, frame, entry + CarrierFrame.ENTRY_HEADER, sizes[index]);
        boolean first = rounds[box] != round;
        rounds[box] = round;
        return first;
    }

    int read(int node, boolean response) {
        int box = box(indices[node], response);
        return rounds[box] == round ? box * Format.LARGEST : DataLink.NOT_RECEIVED;
    }

    /** Makes all that has come so far old. */
    void nextRound() {
        round++;
    }

    private static int box(int index, boolean response) {
        return 2 * index + (response ? 1 : 0);
    }
}
