package org.taktbus.rapienet.service;

import java.time.Duration;
import java.util.Optional;
import org.taktbus.engine.Pending;

/**
 * The server of a dedicated PTC-AR. It answers Identify, Status, Read and Write by itself, and queues up to 32 other
 * requests for the program. Any thread but the cycle's.
 */
public interface PtcServer {
    /** Takes the oldest request, or nothing if none comes within the time. */
    Pending<Optional<Message>> receive(Duration timeout);

    /** Answers a request with up to 1,400 octets. */
    Pending<Void> respond(Message request, byte[] body);

    /** Answers a request with {@link StatusCode#REJECTED}. */
    Pending<Void> reject(Message request);
}
