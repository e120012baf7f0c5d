package org.taktbus.rapienet.service;

import org.taktbus.engine.Pending;

/** The publisher of a dedicated MSU-AR or MTU-AR. Any thread but the cycle's. */
public interface Publisher {
    /**
     * AR-unconfirmed send of a service type from 128 to 255 and up to 1,400 octets. The result is true once it has gone
     * out. On an MSU-AR it is false if a newer value replaced it before that; on an MTU-AR it fails with {@link
     * StatusCode#QUEUE_FULL} if 32 are waiting for the link.
     */
    Pending<Boolean> send(int service, byte[] body);
}
