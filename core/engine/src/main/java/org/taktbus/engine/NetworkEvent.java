package org.taktbus.engine;

import java.time.Duration;
import java.util.OptionalInt;

/** Something that happened on a network, in words. Immutable. */
public interface NetworkEvent {
    /** How much an event matters. */
    enum Severity {
        INFO,
        WARNING,
        ERROR
    }

    /** Time since the network was opened. */
    Duration time();

    /** How much it matters. */
    Severity severity();

    /** The kind of event, such as {@code node-lost}. */
    String name();

    /** The node that it is about, if any. */
    OptionalInt node();

    /** What happened and what to try. */
    String message();
}
