package org.taktbus.mechatrolink.fdc;

import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.card.DataLink;
import org.taktbus.engine.wire.Memory;
import org.taktbus.mechatrolink.pdu.Format;
import org.taktbus.mechatrolink.pdu.Octets;

/**
 * The receiving half of a master's or slave's ARPM (9.2.2, 9.2.3): it makes one verdict for each communication cycle
 * out of the reads of the transmission cycles.
 */
public final class Reception {
    /** The FDC machine above. A cycle is a communication cycle's number, which skips those that had no tick. */
    public interface Receiver {
        void onPdu(DirectBuffer buffer, int pdu, long cycle);

        /** The error is {@link DataLink#NOT_RECEIVED} or {@link DataLink#FCS_ERROR}. */
        void onLinkError(int error, long cycle);
    }

    private enum Stage {
        PRIMARY_CYCLE,
        WAIT_COM_CYCLE,
        COM_CYCLE
    }

    private static final long NONE = -1;

    private final Format format;
    private final boolean ofCommands;
    private final Receiver receiver;
    private final UnsafeBuffer firstCopy = Memory.allocate(Format.LARGEST);

    private Stage stage = Stage.PRIMARY_CYCLE;
    private int comTime = 1;
    private boolean dual;
    private long lastTick;
    private long judged;
    private long anchorTick;
    private long anchorCycle;
    private int knownCode;
    private int knownCount;
    private long knownCycle;
    private long firstCycle = NONE;
    private int firstRead;

    /** For a slave's commands, or a master's responses. */
    public Reception(Format format, boolean ofCommands, Receiver receiver) {
        this.format = format;
        this.ofCommands = ofCommands;
        this.receiver = receiver;
    }

    /** AR-StartCycle: the communication cycle begins where the peer's PDU next changes. */
    public void startCycle(int transmissionCycles, boolean dualTransfer) {
        comTime = transmissionCycles;
        dual = dualTransfer;
        stage = comTime == 1 ? Stage.PRIMARY_CYCLE : Stage.WAIT_COM_CYCLE;
        firstCycle = NONE;
    }

    /** AR-ResetCycle: every transmission cycle counts again. */
    public void resetCycle() {
        startCycle(1, false);
    }

    /** Takes the read of one transmission cycle. */
    public void onTick(long tick, DirectBuffer buffer, int read) {
        long passed = tick - lastTick;
        lastTick = tick;
        if (stage == Stage.PRIMARY_CYCLE) {
            judge(buffer, read, judged + passed);
        } else if (stage == Stage.COM_CYCLE) {
            divide(tick, buffer, read);
        } else if (read >= 0 && (count(buffer, read) != knownCount || buffer.getByte(read) != knownCode)) {
            stage = Stage.COM_CYCLE;
            anchor(tick, judged + 1);
            divide(tick, buffer, read);
        }
    }

    private void divide(long tick, DirectBuffer buffer, int read) {
        long cycle = anchorCycle + (tick - anchorTick) / comTime;
        boolean first = (tick - anchorTick) % comTime == 0;
        if (!first
                && read >= 0
                && knownCycle >= anchorCycle
                && count(buffer, read) == ((knownCount + cycle + 1 - knownCycle) & 0xF)) {
            // The peer is ahead: the change that was taken for the start had come late, after a lost frame.
            anchor(tick, ++cycle);
            first = true;
        }
        if (firstCycle != NONE && firstCycle < cycle) {
            long unjudged = firstCycle;
            firstCycle = NONE;
            judge(firstCopy, firstRead, unjudged);
        }
        if (stage != Stage.COM_CYCLE || cycle <= judged) {
            return;
        }
        if (dual && first) {
            firstCycle = cycle;
            firstRead = Math.min(read, 0);
            if (read >= 0) {
                firstCopy.putBytes(0, buffer, read, format.size());
                remember(buffer, read, cycle);
            }
        } else if (firstCycle == cycle) {
            firstCycle = NONE;
            compare(buffer, read, cycle);
        } else {
            judge(buffer, read, cycle);
        }
    }

    /** The standard does not say how (9.2.1): one good copy will do, and two that differ are an error. */
    private void compare(DirectBuffer buffer, int read, long cycle) {
        if (read < 0) {
            judge(firstCopy, firstRead, cycle);
        } else if (firstRead < 0 || Octets.agree(firstCopy, 0, buffer, read, 0, format.size())) {
            judge(buffer, read, cycle);
        } else {
            judge(buffer, DataLink.FCS_ERROR, cycle);
        }
    }

    private void anchor(long tick, long cycle) {
        anchorTick = tick;
        anchorCycle = cycle;
    }

    private void judge(DirectBuffer buffer, int read, long cycle) {
        judged = cycle;
        if (read < 0) {
            receiver.onLinkError(read, cycle);
        } else {
            remember(buffer, read, cycle);
            receiver.onPdu(buffer, read, cycle);
        }
    }

    private void remember(DirectBuffer buffer, int pdu, long cycle) {
        knownCode = buffer.getByte(pdu);
        knownCount = count(buffer, pdu);
        knownCycle = cycle;
    }

    private int count(DirectBuffer buffer, int pdu) {
        return ofCommands ? format.masterCount(buffer, pdu) : format.slaveCount(buffer, pdu);
    }
}
