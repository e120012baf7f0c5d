package org.taktbus.powerlink.sdo;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.wire.Memory;

/**
 * One connection's sequence layer (IEC 61158-6-13, 9.5.4 to 9.5.6): opening and closing, numbering modulo 64,
 * acknowledgement, and retransmission from a history. A frame is made only once it has a slot, so one that has become
 * needless while it waited is never sent. The connection decides when to {@link #probe} and when to give up.
 */
final class SequenceLayer {
    /** The command layer, seen from below. */
    interface Commands {
        boolean hasFrame();

        /** Writes a frame from its command header on, and gives its length. */
        int writeFrame(MutableDirectBuffer out, int header, long now);

        /** Takes a frame. False refuses it for now: it stays unacknowledged. */
        boolean onCommand(DirectBuffer buffer, int header, long now);

        /** The peer has acknowledged something new, or answered a step of the opening. */
        void onProgress(long now);

        /** The peer has closed or restarted an open connection. */
        void onBroken(long now);
    }

    private enum State {
        CLOSED,
        /** Sent rcon 0, scon 1. */
        REQUESTING,
        /** Sent rcon 1, scon 1. */
        ACCEPTING,
        /** Sent rcon 1, scon 2. */
        CONFIRMING,
        OPEN
    }

    private static final int NO_CONNECTION = 0;
    private static final int INITIALISATION = 1;
    private static final int VALID = 2;
    /** As rcon it asks for retransmission, as scon for an acknowledgement. */
    private static final int REQUEST = 3;

    private static final int NUMBER_MASK = 63;
    private static final int WINDOW = 5;
    private static final int SLOT = SdoPdu.COMMAND_HEADER + SdoPdu.MAX_SEGMENT;

    private final Commands commands;
    private final UnsafeBuffer history = Memory.allocate(WINDOW * SLOT);
    private final int[] lengths = new int[WINDOW];
    private State state = State.CLOSED;
    private int received;

    // Frames are counted without wrapping: acknowledged <= sent <= made. A retransmission takes `sent` back.
    private long acknowledged;
    private long sent;
    private long made;

    private boolean headerOwed;
    private boolean unconfirmed;
    private boolean askRetransmission;
    private boolean askAcknowledgement;
    private boolean gapReported;
    private boolean confirmationRepeated;

    SequenceLayer(Commands commands) {
        this.commands = commands;
    }

    boolean isOpen() {
        return state == State.OPEN;
    }

    /** Whether there is no connection. A closing frame may still be waiting. */
    boolean isClosed() {
        return state == State.CLOSED;
    }

    boolean hasUnacknowledged() {
        return acknowledged != made;
    }

    /** Whether a frame has been taken that the peer has not been told of. */
    boolean hasUnconfirmed() {
        return unconfirmed;
    }

    void open() {
        enter(State.REQUESTING, 0, 0);
    }

    void close() {
        enter(State.CLOSED, received, made);
    }

    /** Ends the connection without a word. */
    void forget() {
        close();
        headerOwed = false;
    }

    void acknowledge() {
        headerOwed = true;
    }

    /** Nothing has come for too long: repeats what may have been lost, and asks the peer to do the same. */
    void probe(boolean answerExpected) {
        if (state == State.CONFIRMING && confirmationRepeated) {
            // A peer that is open already need not answer the third frame again.
            open();
        }
        confirmationRepeated = state == State.CONFIRMING;
        headerOwed = state != State.CLOSED;
        if (state == State.OPEN) {
            sent = acknowledged;
            askAcknowledgement = true;
            askRetransmission |= answerExpected && !hasUnacknowledged();
        }
    }

    private void enter(State next, int receivedNumber, long sentNumber) {
        state = next;
        received = receivedNumber;
        acknowledged = sentNumber;
        sent = sentNumber;
        made = sentNumber;
        headerOwed = true;
        unconfirmed = false;
        askRetransmission = false;
        askAcknowledgement = false;
        gapReported = false;
        confirmationRepeated = false;
    }

    void onFrame(DirectBuffer buffer, int sequence, int length, long now) {
        int rcon = SdoPdu.receiveState(buffer, sequence);
        int scon = SdoPdu.sendState(buffer, sequence);
        int rsnr = SdoPdu.receiveNumber(buffer, sequence);
        int ssnr = SdoPdu.sendNumber(buffer, sequence);
        boolean wasOpen = isOpen();
        if (scon == NO_CONNECTION || (scon == INITIALISATION && rcon == NO_CONNECTION)) {
            if (scon == INITIALISATION) {
                enter(State.ACCEPTING, ssnr, rsnr);
            } else if (state != State.REQUESTING) {
                // While requesting, a close belongs to the connection before.
                forget();
            }
            if (wasOpen) {
                commands.onBroken(now);
            }
        } else if (state == State.CLOSED) {
            enter(State.CLOSED, ssnr, rsnr);
        } else if (!wasOpen) {
            continueOpening(rcon, scon, rsnr, ssnr, now);
        } else if (rcon == INITIALISATION) {
            headerOwed |= scon == VALID;
        } else if (scon >= VALID && rcon >= VALID) {
            onAcknowledgement(rsnr, rcon == REQUEST, now);
            onNumbered(buffer, sequence + SdoPdu.SEQUENCE_HEADER, length - SdoPdu.SEQUENCE_HEADER, ssnr, scon, now);
        }
    }

    private void continueOpening(int rcon, int scon, int rsnr, int ssnr, long now) {
        if (rcon == INITIALISATION && scon == INITIALISATION && state != State.CONFIRMING) {
            enter(State.CONFIRMING, ssnr, rsnr);
        } else if (rcon == INITIALISATION && scon == VALID && state != State.REQUESTING) {
            enter(State.OPEN, ssnr, rsnr);
        } else if (rcon == VALID && scon == VALID && state == State.CONFIRMING) {
            // Our own numbers: if the fourth frame was lost, this one may already be the peer's first command.
            enter(State.OPEN, received, made);
            headerOwed = false;
        } else {
            return;
        }
        commands.onProgress(now);
    }

    private void onAcknowledgement(int rsnr, boolean retransmit, long now) {
        long step = (rsnr - acknowledged) & NUMBER_MASK;
        if (step > made - acknowledged) {
            return;
        }
        acknowledged += step;
        sent = retransmit ? acknowledged : Math.max(sent, acknowledged);
        if (step != 0) {
            commands.onProgress(now);
        }
    }

    private void onNumbered(DirectBuffer buffer, int header, int length, int ssnr, int scon, long now) {
        int step = (ssnr - received) & NUMBER_MASK;
        headerOwed |= scon == REQUEST;
        if (step == 1 && SdoPdu.hasCommand(buffer, header, length)) {
            // The command layer may close or reopen the connection, so the numbers move first.
            int before = received;
            received = ssnr;
            unconfirmed = true;
            askRetransmission = false;
            gapReported = false;
            if (!commands.onCommand(buffer, header, now)) {
                received = before;
                gapReported = true;
            }
        } else if (step != 0 && step <= NUMBER_MASK / 2) {
            if (!gapReported || scon == REQUEST) {
                requestRetransmission();
            }
        } else if (scon == REQUEST) {
            // The peer has timed out, so what it has not acknowledged is lost.
            sent = acknowledged;
        }
    }

    void requestRetransmission() {
        gapReported = true;
        askRetransmission = true;
        headerOwed = true;
    }

    /** Frames that could be sent now, as far as is known without making them. */
    int waiting() {
        int data = state == State.OPEN ? (int) (made - sent) + (canMake() ? 1 : 0) : 0;
        return data == 0 && headerOwed ? 1 : data;
    }

    private boolean canMake() {
        return made - acknowledged < WINDOW && commands.hasFrame();
    }

    /** Writes the next frame from its sequence header on, and gives its length. */
    int write(MutableDirectBuffer out, int sequence, long now) {
        headerOwed = false;
        unconfirmed = false;
        if (state != State.OPEN) {
            int rcon = state == State.CLOSED || state == State.REQUESTING ? NO_CONNECTION : INITIALISATION;
            int scon = state == State.CLOSED ? NO_CONNECTION : state == State.CONFIRMING ? VALID : INITIALISATION;
            SdoPdu.putSequence(out, sequence, received, rcon, (int) made, scon);
            return SdoPdu.SEQUENCE_HEADER;
        }
        if (sent == made && canMake()) {
            int slot = (int) (++made % WINDOW);
            lengths[slot] = commands.writeFrame(history, slot * SLOT, now);
        }
        if (sent < made) {
            askAcknowledgement |= ++sent - acknowledged == WINDOW;
        }
        // A bare header repeats the last number. A peer that missed that frame would take the header for it, so
        // while the frame is unacknowledged it goes along.
        int length = 0;
        if (sent > acknowledged) {
            int slot = (int) (sent % WINDOW);
            length = lengths[slot];
            out.putBytes(sequence + SdoPdu.SEQUENCE_HEADER, history, slot * SLOT, length);
        }
        SdoPdu.putSequence(
                out,
                sequence,
                received,
                askRetransmission ? REQUEST : VALID,
                (int) sent,
                askAcknowledgement ? REQUEST : VALID);
        askRetransmission = false;
        askAcknowledgement = false;
        return SdoPdu.SEQUENCE_HEADER + length;
    }
}
