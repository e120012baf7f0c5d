package org.taktbus.cli.analyze;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What happened, in order. It keeps a bounded number of entries, and more of the bad news than of the rest. */
final class Timeline {
    static final int NO_NODE = -1;

    private static final int MOST_ROUTINE = 400;
    private static final int MOST = 1000;

    record Entry(long frame, long nanos, int node, boolean bad, String text) {
        String seconds() {
            return String.format(Locale.ROOT, "%.6f", nanos / 1e9);
        }
    }

    private final List<Entry> entries = new ArrayList<>();
    private long omitted;
    private long frame;
    private long nanos;

    /** Moves to a frame, at a time since the first. */
    void moveTo(long number, long time) {
        frame = number;
        nanos = time;
    }

    long now() {
        return nanos;
    }

    void note(int node, String text) {
        add(node, false, text);
    }

    void warn(int node, String text) {
        add(node, true, text);
    }

    void add(int node, boolean bad, String text) {
        if (entries.size() < (bad ? MOST : MOST_ROUTINE)) {
            entries.add(new Entry(frame, nanos, node, bad, text));
        } else {
            omitted++;
        }
    }

    List<Entry> entries() {
        return entries;
    }

    long omitted() {
        return omitted;
    }
}
