package org.taktbus.powerlink.mn;

import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.wire.Integers;
import org.taktbus.engine.wire.Memory;
import org.taktbus.powerlink.concise.ConciseConfiguration;
import org.taktbus.powerlink.concise.Index;
import org.taktbus.powerlink.frame.ErrorCode;
import org.taktbus.powerlink.frame.NmtCommand;
import org.taktbus.powerlink.sdo.SdoAbort;
import org.taktbus.powerlink.sdo.SdoTransfer;

/** Writes one node's configuration by SDO, and calls for the resets that go with it. */
final class ConfigurationManager extends SdoTransfer {

    private final Roster roster;
    private final Node node;
    private final int[] objects;
    private final int[] offsets;
    private final UnsafeBuffer values;
    private final boolean writesStamp;

    /** The write under way; one past the last is the store command. */
    private int position;

    private boolean closing;

    ConfigurationManager(Roster roster, Node node) {
        super(0);
        this.roster = roster;
        this.node = node;
        ConciseConfiguration configuration = node.settings.configuration();
        List<ConciseConfiguration.Write> writes = configuration.writes();
        objects = writes.stream().mapToInt(write -> write.address().key()).toArray();
        offsets = new int[writes.size() + 1];
        for (int i = 0; i < writes.size(); i++) {
            offsets[i + 1] = offsets[i] + writes.get(i).value().size();
        }
        values = Memory.allocate(offsets[writes.size()]);
        for (int i = 0; i < writes.size(); i++) {
            values.putBytes(offsets[i], writes.get(i).value().octets());
        }
        long written = configuration.number(Index.VERIFY_CONFIGURATION, 1, 0) << Integer.SIZE
                | configuration.number(Index.VERIFY_CONFIGURATION, 2, 0);
        writesStamp = written != 0 && written == node.settings.stamp();
    }

    boolean hasWrites() {
        return objects.length != 0;
    }

    /** Whether the node's date and time will show that the configuration has taken effect. */
    boolean writesStamp() {
        return writesStamp;
    }

    /** Begins with the defaults, so that nothing of an earlier configuration stays. */
    void restoreDefaults(long now) {
        node.mustDownload = true;
        closing = false;
        roster.enter(node, Step.RESTORING_DEFAULTS, now);
        write(node.id, Index.RESTORE, 1, Integer.BYTES, Index.RESTORE_SIGNATURE);
        roster.sdo.submit(this, now);
    }

    void download(long now) {
        node.counters.increment(NodeCounter.CONFIGURATION_DOWNLOADS);
        closing = false;
        roster.enter(node, Step.CONFIGURING, now);
        position = 0;
        submit(now);
    }

    private void submit(long now) {
        if (position < objects.length) {
            write(node.id, objects[position] >>> 8, objects[position] & 0xFF, values, offsets[position], size());
        } else {
            write(node.id, Index.STORE, 1, Integer.BYTES, Index.STORE_SIGNATURE);
        }
        roster.sdo.submit(this, now);
    }

    private int size() {
        return offsets[position + 1] - offsets[position];
    }

    /** Goes on after a success at once. All else waits for {@link #tick}, outside the SDO endpoint's own calls. */
    @Override
    protected void onDone(long now) {
        if (node.step == Step.CONFIGURING && abortCode() == SdoAbort.NONE && position + 1 < writes()) {
            position++;
            submit(now);
        }
    }

    private int writes() {
        return objects.length + (node.settings.stamp() == 0 ? 0 : 1);
    }

    void tick(long now) {
        if (!isDone()) {
            return;
        }
        boolean answered = abortCode() != SdoAbort.TIMED_OUT && abortCode() != SdoAbort.CONNECTION_LOST;
        boolean restoring = node.step == Step.RESTORING_DEFAULTS;
        if (abortCode() == SdoAbort.NONE || (answered && !restoring && position == objects.length)) {
            closeAndReset(restoring, now);
        } else if (answered && restoring) {
            // A node need not be able to restore or to store.
            download(now);
        } else {
            giveUp(restoring, now);
        }
    }

    /** A node that is reset with the connection open may go on repeating its last answer. */
    private void closeAndReset(boolean restoring, long now) {
        if (!closing) {
            closing = true;
            node.retryAt = now + roster.settings.identTimeoutNanos;
            roster.sdo.close(node.id);
        }
        if (!roster.sdo.isClosed(node.id) && now < node.retryAt) {
            return;
        }
        roster.dismiss(node, Step.RESETTING, now);
        node.download = restoring ? Node.Download.DEFAULTS_RESTORED : Node.Download.WRITTEN;
        node.resets = 1;
        roster.owe(node, restoring ? NmtCommand.RESET_NODE : NmtCommand.RESET_CONFIGURATION);
        if (!restoring) {
            roster.events.post(MnEvent.CONFIGURED, node.id, objects.length, 0);
        }
    }

    private void giveUp(boolean restoring, long now) {
        long object = (long) Integer.BYTES << 24 | (restoring ? Index.RESTORE : Index.STORE) << 8 | 1;
        long value = restoring ? Index.RESTORE_SIGNATURE : Index.STORE_SIGNATURE;
        if (!restoring && position < objects.length) {
            object = (long) size() << 24 | objects[position];
            value = Integers.getUnsigned(values, offsets[position], Math.min(size(), Long.BYTES));
        }
        long number = restoring ? 0 : Math.min(position + 1L, objects.length);
        roster.tell(
                node,
                MnEvent.CONFIGURATION_FAILED,
                object,
                abortCode(),
                number << Integer.SIZE | objects.length,
                value);
        roster.fail(node, ErrorCode.BPO1_CONFIGURATION, now);
    }
}
