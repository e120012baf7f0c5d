package org.taktbus.rapienet.user;

import org.taktbus.engine.Pending;
import org.taktbus.engine.spi.Request;
import org.taktbus.engine.spi.RunContext;
import org.taktbus.rapienet.ar.PublisherArep;
import org.taktbus.rapienet.service.Publisher;
import org.taktbus.rapienet.service.RapienetException;
import org.taktbus.rapienet.service.StatusCode;

/** A publisher for other threads. */
public final class Sender implements Publisher {
    private final RunContext context;
    private final PublisherArep arep;
    private final String description;

    /** In front of an endpoint. */
    public Sender(RunContext context, PublisherArep arep, int relationship) {
        this.context = context;
        this.arep = arep;
        this.description = "sending on relationship " + relationship;
    }

    @Override
    public Pending<Boolean> send(int service, byte[] body) {
        return context.submit(new Send(Body.programService(service), body));
    }

    private final class Send extends Request<Boolean> {
        private final Body body;
        private boolean refused;
        private boolean transmitted;

        Send(int service, byte[] octets) {
            body = new Body(service, octets) {
                @Override
                public void onSent(boolean sent) {
                    if (!isFinished()) {
                        transmitted = sent;
                        finish();
                    }
                }
            };
        }

        @Override
        public void begin(long now) {
            if (!arep.send(body)) {
                refused = true;
                finish();
            }
        }

        @Override
        public Boolean result() {
            if (refused) {
                throw new RapienetException(description, StatusCode.QUEUE_FULL);
            }
            return transmitted;
        }

        @Override
        public String describe() {
            return description;
        }
    }
}
