package org.taktbus.powerlink.mn;

import java.util.ArrayDeque;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;
import org.taktbus.powerlink.frame.Asnd;
import org.taktbus.powerlink.frame.Frame;

/** The application's errands, in the order of their coming. An invitation without an answer is repeated. */
final class Errands {
    /** The engine has no more requests open at once. */
    static final int CAPACITY = 4096;

    private static final int TRIES = 3;

    /** Long enough for a node that is software on a busy host. */
    private static final long ANSWER_NANOS = 20_000_000;

    private final ArrayDeque<Errand<?>> waiting = new ArrayDeque<>(CAPACITY);
    private final ArrayDeque<Errand<?>> invited = new ArrayDeque<>(CAPACITY);
    private final long answerNanos;

    Errands(MnSettings settings) {
        answerNanos = Math.max(ANSWER_NANOS, settings.asyncTimeoutNanos);
    }

    void add(Errand<?> errand) {
        waiting.add(errand);
    }

    /** The next errand, which stays until {@link #onInvited} or {@link #write}. */
    @Nullable
    Errand<?> peek() {
        return waiting.peek();
    }

    void onInvited(long now) {
        Errand<?> errand = waiting.remove();
        errand.tries++;
        errand.expiresAt = now + answerNanos;
        invited.add(errand);
    }

    int write(MutableDirectBuffer buffer, int frame) {
        Errand<?> errand = waiting.remove();
        int length = errand.length;
        buffer.putBytes(frame, errand.frame, 0, length);
        errand.finish();
        return length;
    }

    /** Any ASnd; tells whether an errand took it. */
    boolean onFrame(DirectBuffer buffer, int frame, int length) {
        boolean taken = false;
        for (int left = invited.size(); left > 0; left--) {
            Errand<?> errand = invited.remove();
            if (!taken && errand.node == Frame.source(buffer, frame) && errand.service == Asnd.service(buffer, frame)) {
                errand.frame.putBytes(0, buffer, frame, length);
                errand.length = length;
                errand.finish();
                taken = true;
            } else {
                invited.add(errand);
            }
        }
        return taken;
    }

    void tick(long now) {
        for (Errand<?> errand = invited.peek(); errand != null && now >= errand.expiresAt; errand = invited.peek()) {
            invited.remove();
            if (errand.tries < TRIES) {
                waiting.add(errand);
            } else {
                errand.finish();
            }
        }
    }
}
