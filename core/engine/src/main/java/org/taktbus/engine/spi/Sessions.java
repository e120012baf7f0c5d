package org.taktbus.engine.spi;

/** Tells one run of a station from the one before it. */
public final class Sessions {
    private static final long GOLDEN_RATIO = 0x9E37_79B9_7F4A_7C15L;

    private Sessions() {}

    /** A number from the time and the link's address, so that a simulation repeats it and a restart does not. */
    public static int begin(StationContext context, long now) {
        long mixed = (context.link().macAddress() * GOLDEN_RATIO + context.epochNanos(now)) * GOLDEN_RATIO;
        return (int) (mixed >>> Integer.SIZE);
    }
}
