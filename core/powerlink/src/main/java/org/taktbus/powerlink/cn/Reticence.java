package org.taktbus.powerlink.cn;

import org.agrona.DirectBuffer;
import org.taktbus.engine.Link;
import org.taktbus.powerlink.frame.Asnd;
import org.taktbus.powerlink.frame.NmtState;
import org.taktbus.powerlink.frame.Soa;

/**
 * Keeps the nodes from being found in the first second of openPOWERLINK's reduced cycle. On its raw-socket driver, 2.7.2
 * stalls or shuts down when it configures a node there; its own nodes are still resetting then. It is known by its SoA,
 * which it does not pad and which arrives so on a virtual link.
 */
final class Reticence {
    private static final long SILENCE_NANOS = 1_000_000_000;

    /** After such a gap, a reduced cycle is a new one. */
    private static final long GAP_NANOS = 500_000_000;

    private long lastSoa = -GAP_NANOS;
    private long silentUntil;

    /** Whether to leave a SoA's invitation unanswered. */
    boolean declines(DirectBuffer in, int frame, int length, long now) {
        if (length >= Link.MIN_FRAME || Soa.state(in, frame) != NmtState.PRE_OPERATIONAL_1) {
            return false;
        }
        if (now - lastSoa >= GAP_NANOS) {
            silentUntil = now + SILENCE_NANOS;
        }
        lastSoa = now;
        return now < silentUntil && Soa.service(in, frame) == Asnd.IDENT;
    }
}
