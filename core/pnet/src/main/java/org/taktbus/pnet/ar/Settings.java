package org.taktbus.pnet.ar;

import java.time.Duration;

/**
 * The attributes that a node's ports share, and its cycle. Times are nanoseconds.
 *
 * @param lossCycles cycles of silence after which a peer is lost
 * @param responseNanos how long a proxy waits for a response or an acknowledgement
 * @param delayedNanos how long it waits in all, once it has an acknowledgement
 */
public record Settings(long cycleNanos, long lossCycles, int maxDataSize, long responseNanos, long delayedNanos) {
    /** The longest that a proxy may wait. A server remembers a request for well over this. */
    public static final Duration LONGEST_WAIT = Duration.ofSeconds(15);

    private static final int TRIES = 10;

    /** The time between repeats of a request. */
    public long retryNanos() {
        return responseNanos / TRIES;
    }
}
