package org.taktbus.powerlink.mn;

import java.nio.ByteOrder;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.agrona.MutableDirectBuffer;
import org.taktbus.engine.sim.Simulation;
import org.taktbus.powerlink.frame.Frame;
import org.taktbus.powerlink.frame.NmtState;
import org.taktbus.powerlink.frame.Poll;
import org.taktbus.powerlink.frame.Soa;

/** Watches the hub and the application for broken invariants. It allocates nothing. */
final class Referee implements Simulation.Interceptor, Rig.Witness {
    private static final int IDS = 256;
    private static final int REMEMBERED = 256;
    private static final int CLOCK = Poll.PAYLOAD + Integer.BYTES;

    /** Frames of a node beyond those that it was asked for. */
    int unasked;

    /** Inputs that were fresh although no valid PRes had carried them for a period and a half. */
    int staleAsFresh;

    private final Simulation simulation;
    private final int[] chained;
    private final long[] freshNanos = new long[IDS];

    /** A question may be answered late, as by a node that was stalled, so each leaves a credit. */
    private final long[] polls = new long[IDS];

    private final long[] invitations = new long[IDS];
    private final long[][] clocks = new long[IDS][];
    private final long[][] sentAt = new long[IDS][];
    private final int[] sent = new int[IDS];
    private long duplicatesUntil;
    private long delayNanos;
    private long delaysUntil;

    Referee(Rig rig) {
        simulation = rig.simulation;
        List<NodeAssignment> nodes = MnSettings.of(rig.setup.configuration()).nodes();
        chained = nodes.stream()
                .filter(NodeAssignment::chained)
                .mapToInt(NodeAssignment::id)
                .toArray();
        for (NodeAssignment node : nodes) {
            freshNanos[node.id()] = node.period() * rig.setup.cycle.toNanos() + rig.setup.cycle.toNanos() / 2;
            clocks[node.id()] = new long[REMEMBERED];
            sentAt[node.id()] = new long[REMEMBERED];
        }
        rig.witness = this;
        simulation.intercept(this);
    }

    /** A question that the hub delivers twice may be answered twice. */
    void allowDuplicates(Duration time) {
        duplicatesUntil = simulation.nanoTime() + time.toNanos();
    }

    /** Nothing in a PRes shows that the hub has held it back. */
    void allowDelay(long longestNanos, Duration time) {
        delayNanos = Math.max(delayNanos, longestNanos);
        delaysUntil = simulation.nanoTime() + time.toNanos() + delayNanos + 5_000_000;
    }

    /** For a time without faults, when no answer can be owed from earlier. */
    void forgetCredits() {
        Arrays.fill(polls, 0);
        Arrays.fill(invitations, 0);
    }

    @Override
    public boolean onFrame(MutableDirectBuffer frame, int at, int length) {
        int type = Frame.type(frame, at);
        int source = Frame.source(frame, at);
        int deliveries = simulation.nanoTime() <= duplicatesUntil ? 2 : 1;
        if (source != Frame.MN) {
            long[] credits = type == Frame.PRES ? polls : invitations;
            unasked += credits[source]-- > 0 ? 0 : 1;
            if (type == Frame.PRES
                    && Poll.state(frame, at) == NmtState.OPERATIONAL
                    && (Frame.flags(frame, at) & Frame.RD) != 0) {
                int place = sent[source]++ % REMEMBERED;
                clocks[source][place] = frame.getLong(at + CLOCK, ByteOrder.LITTLE_ENDIAN);
                sentAt[source][place] = simulation.nanoTime();
            }
        } else if (type == Frame.PREQ) {
            polls[Frame.destination(frame, at)] += deliveries;
        } else if (type == Frame.SOA) {
            invitations[Soa.target(frame, at)] += deliveries;
        } else if (type == Frame.PRES) {
            for (int id : chained) {
                polls[id] += deliveries;
            }
        }
        return true;
    }

    @Override
    public void onFresh(int id, long clock) {
        long now = simulation.nanoTime();
        long oldest = now - freshNanos[id] - (now <= delaysUntil ? delayNanos : 0);
        for (int i = sent[id] - 1; i >= Math.max(0, sent[id] - REMEMBERED); i--) {
            if (clocks[id][i % REMEMBERED] == clock && sentAt[id][i % REMEMBERED] >= oldest) {
                return;
            }
        }
        staleAsFresh++;
    }
}
