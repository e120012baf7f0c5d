package org.taktbus.mechatrolink.service;

import org.taktbus.engine.Pending;

/** The messages of a C1 or C2 master, one at a time and in order. Any thread but the cycle's. */
public interface Messages {
    /** Sends a request to a slave or the other master (1 or 2), and gives its response. It fails after 5 s without one. */
    Pending<Message> request(int node, Message request);

    /** Sends a one-way message, and is done once the node has all of it. */
    Pending<Void> send(int node, Message message);

    /** Fails the message that is under way and all that wait. One that is under way may still arrive. */
    Pending<Void> abort();
}
