package org.taktbus.rapienet.service;

import java.time.Duration;
import java.util.Optional;
import org.taktbus.engine.Pending;

/** A subscriber of a dedicated MSU-AR or MTU-AR. Any thread but the cycle's. */
public interface Subscriber {
    /**
     * On an MTU-AR, takes the oldest of up to 32 queued messages. On an MSU-AR, waits for the next arrival. Gives nothing
     * if none comes within the time.
     */
    Pending<Optional<Message>> receive(Duration timeout);

    /** Gives, without taking it, an MSU-AR's latest value or an MTU-AR's oldest queued message. */
    Pending<Optional<Message>> peek();
}
