package org.taktbus.powerlink.mn;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.spi.StationContext;
import org.taktbus.engine.wire.Memory;
import org.taktbus.powerlink.frame.ErrorCode;
import org.taktbus.powerlink.frame.ErrorEntry;
import org.taktbus.powerlink.frame.Frame;
import org.taktbus.powerlink.report.Reports;
import org.taktbus.powerlink.service.NodeError;

/** The latest errors of the whole network: those that nodes signalled, and those that the managing node found. */
final class ErrorHistory {
    static final int CAPACITY = 1024;

    /** A record is an {@link ErrorEntry}, the node that it is about, and the node that reported it. */
    private static final int NODE = ErrorEntry.SIZE;

    private static final int REPORTER = NODE + 1;
    static final int RECORD = ErrorEntry.SIZE + 4;

    private final StationContext context;
    private final UnsafeBuffer records = Memory.allocate(CAPACITY * RECORD);
    private long added;

    ErrorHistory(StationContext context) {
        this.context = context;
    }

    /** An error that the managing node found. The additional information is the node's id. */
    void add(int node, ErrorCode code, long now) {
        int type = ErrorEntry.OCCURRED | ErrorEntry.PROFILE_POWERLINK;
        ErrorEntry.put(records, next(node, Frame.MN), type, code.code(), context.epochNanos(now), node);
    }

    /** An entry that a node sent. */
    void add(int node, DirectBuffer buffer, int entry) {
        records.putBytes(next(node, node), buffer, entry, ErrorEntry.SIZE);
    }

    private int next(int node, int reporter) {
        int at = (int) (added++ % CAPACITY) * RECORD;
        records.putByte(at + NODE, (byte) node);
        records.putByte(at + REPORTER, (byte) reporter);
        return at;
    }

    int size() {
        return (int) Math.min(added, CAPACITY);
    }

    /** Copies the start of a record; age 0 is the newest. */
    void copy(int age, MutableDirectBuffer target, int offset, int length) {
        target.putBytes(offset, records, (int) ((added - 1 - age) % CAPACITY) * RECORD, length);
    }

    /** Copies all records, oldest first, in two moves. */
    int copyAll(MutableDirectBuffer target) {
        int oldest = added < CAPACITY ? 0 : (int) (added % CAPACITY) * RECORD;
        int first = size() * RECORD - oldest;
        target.putBytes(0, records, oldest, first);
        target.putBytes(first, records, 0, oldest);
        return size();
    }

    /** A record of what {@link #copyAll} wrote. Any thread. */
    static NodeError read(DirectBuffer copy, int number) {
        int at = number * RECORD;
        return Reports.error(copy.getByte(at + NODE) & 0xFF, copy.getByte(at + REPORTER) & 0xFF, copy, at);
    }
}
