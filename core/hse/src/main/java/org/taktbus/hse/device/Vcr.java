package org.taktbus.hse.device;

import java.util.concurrent.CompletableFuture;
import org.taktbus.hse.apdu.Apdu;
import org.taktbus.hse.apdu.Body;
import org.taktbus.hse.apdu.Service;
import org.taktbus.hse.session.Session;

/** The server's end of an open VCR. */
record Vcr(Session session, int address) {
    CompletableFuture<Apdu> call(Service service, Body body, long extraNanos) {
        return session.call(service, address, body, extraNanos);
    }
}
