package org.taktbus.engine.runtime;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.taktbus.engine.NetworkException;
import org.taktbus.engine.spi.Slot;

/** What the application did wrong. The cycle thread keeps the facts; other threads make the words. */
final class ApplicationFault {
    private volatile @Nullable Throwable thrown;
    private volatile @Nullable Slot output;
    private volatile long bits;
    private volatile boolean active;
    private final AtomicLong count = new AtomicLong();

    void caught(Throwable cause) {
        thrown = cause;
        raise();
    }

    /** An output was given a value, or for a real the bits of one, that it cannot take. */
    void refuse(Slot slot, long value) {
        thrown = null;
        output = slot;
        bits = value;
        raise();
    }

    private void raise() {
        active = true;
        count.incrementAndGet();
    }

    void clear() {
        active = false;
    }

    boolean isActive() {
        return active;
    }

    /** How many there have been. */
    long count() {
        return count.get();
    }

    /** The latest, whether or not it still holds. */
    NetworkException latest() {
        String outcome = "; outputs are at their safe values until Network.resume()";
        Throwable cause = thrown;
        Slot slot = output;
        if (cause != null || slot == null) {
            return new NetworkException("the cycle handler threw " + cause + outcome, cause);
        }
        String value = slot.type().isInteger() ? Long.toString(bits) : Double.toString(Double.longBitsToDouble(bits));
        return new NetworkException("the cycle handler set '%s' of node %d to %s, which %s cannot hold%s"
                .formatted(slot.name(), slot.node(), value, slot.type(), outcome));
    }
}
