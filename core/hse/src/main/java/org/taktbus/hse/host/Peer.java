package org.taktbus.hse.host;

import static org.taktbus.hse.apdu.Field.ADDITIONAL_CODE;
import static org.taktbus.hse.apdu.Field.ADDITIONAL_DESCRIPTION;
import static org.taktbus.hse.apdu.Field.CONFIGURATION_USE;
import static org.taktbus.hse.apdu.Field.CONNECT_OPTION;
import static org.taktbus.hse.apdu.Field.INACTIVITY_SECONDS;
import static org.taktbus.hse.apdu.Field.MAX_BUFFER;
import static org.taktbus.hse.apdu.Field.MAX_MESSAGE;
import static org.taktbus.hse.apdu.Field.PD_TAG;
import static org.taktbus.hse.apdu.Field.REASON;
import static org.taktbus.hse.apdu.Field.TRANSMIT_DELAY;

import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.taktbus.engine.NetworkEvent;
import org.taktbus.engine.NetworkException;
import org.taktbus.hse.apdu.Apdu;
import org.taktbus.hse.apdu.Body;
import org.taktbus.hse.apdu.ErrorCode;
import org.taktbus.hse.apdu.Header;
import org.taktbus.hse.apdu.Kind;
import org.taktbus.hse.apdu.Refusal;
import org.taktbus.hse.apdu.Service;
import org.taktbus.hse.net.Agent;
import org.taktbus.hse.net.Endpoint;
import org.taktbus.hse.net.Transport;
import org.taktbus.hse.plan.Node;
import org.taktbus.hse.plan.Phase;
import org.taktbus.hse.service.DeviceIdentity;
import org.taktbus.hse.service.ServiceException;
import org.taktbus.hse.session.Framer;
import org.taktbus.hse.session.Limits;
import org.taktbus.hse.session.Session;

/** A host's session and VCR with one device. Whenever they end, it waits to hear of the device and opens them again. */
final class Peer {
    private static final int BY_SELECTOR = 1;
    private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

    private static final String UNHEARD = "it has not been heard of";

    final Node node;
    private final Agent agent;
    private final Limits limits;
    private final int localAddress;
    private final Consumer<Phase> phase;
    private final Body wanted;
    private Consumer<Apdu> server = _ -> {};
    private @Nullable Attempt current;
    private int address;
    private String deviceId = "";
    private String trouble = UNHEARD;
    private long retryAt;
    private int generation;

    Peer(Agent agent, Node node, Limits limits, int localAddress, Consumer<Phase> phase) {
        this.agent = agent;
        this.node = node;
        this.limits = limits;
        this.localAddress = localAddress;
        this.phase = phase;
        this.address = node.address();
        this.wanted = Service.OPEN_SESSION
                .request()
                .with(MAX_BUFFER, Header.MAX_APDU)
                .with(MAX_MESSAGE, Header.MAX_APDU)
                .with(CONFIGURATION_USE, node.configuration())
                .with(INACTIVITY_SECONDS, limits.inactivitySeconds())
                .with(TRANSMIT_DELAY, limits.transmitDelayMillis())
                .with(PD_TAG, node.tag());
    }

    /** Names who serves the device's own requests. */
    void serveWith(Consumer<Apdu> requests) {
        server = requests;
    }

    int address() {
        return address;
    }

    boolean isSearching() {
        return current == null;
    }

    boolean isUnheard() {
        return generation == 0 && trouble.equals(UNHEARD);
    }

    /** Changes with each new session, after which nothing that was learnt of the device holds. */
    int generation() {
        return generation;
    }

    /** A device with this node's tag was heard of. */
    void onSeen(int at, DeviceIdentity identity) {
        if (current != null) {
            if (!identity.deviceId().equals(deviceId)) {
                warn("duplicate-tag", duplicate(identity));
            }
        } else if (node.address() != 0 && at != node.address()) {
            warn(
                    "wrong-address",
                    "the tag '" + node.tag() + "' is at " + identity.address() + ", not at "
                            + Endpoint.format(node.address()));
        } else if (!node.deviceId().isEmpty() && !node.deviceId().equals(identity.deviceId())) {
            warn(
                    "wrong-device",
                    "the tag '" + node.tag() + "' is on the device '" + identity.deviceId() + "', not on '"
                            + node.deviceId() + "'");
        } else if (identity.duplicateTag()) {
            warn("duplicate-tag", duplicate(identity));
            phase.accept(Phase.DUPLICATE_TAG);
        } else if (agent.nanoTime() >= retryAt) {
            address = at;
            deviceId = identity.deviceId();
            connect();
        }
    }

    private String duplicate(DeviceIdentity identity) {
        return "the tag '" + node.tag() + "' of '" + identity.deviceId() + "' at " + identity.address()
                + " is another device's too: clear one's assignment";
    }

    void warn(String kind, String text) {
        if (!text.equals(trouble)) {
            trouble = text;
            agent.note(NetworkEvent.Severity.WARNING, kind, node.id(), text);
        }
    }

    private void connect() {
        Attempt attempt = new Attempt();
        try {
            attempt.port = attempt.framer != null
                    ? agent.transport().connect(localAddress, attempt.remote, attempt)
                    : agent.transport().bind(new Endpoint(localAddress, 0), attempt);
        } catch (NetworkException e) {
            warn("session-failed", String.valueOf(e.getMessage()));
            return;
        }
        current = attempt;
        generation++;
        phase.accept(Phase.OPENING_SESSION);
        attempt.session.open(wanted.copy());
    }

    /** The session, if its VCR is open. */
    Session session() {
        return connected().session;
    }

    private Attempt connected() {
        if (current == null || !current.initiated) {
            throw new NetworkException(
                    "there is no session with the device: " + (current == null ? trouble : "it is being opened"));
        }
        return current;
    }

    CompletableFuture<Body> call(Service service, Body body) {
        Attempt attempt = connected();
        return attempt.session.call(service, attempt.vcr, body).thenApply(Apdu::body);
    }

    void tick() {
        Attempt attempt = current;
        if (attempt != null) {
            if (attempt.initiated && attempt.session.isIdle()) {
                var _ = call(Service.IDLE, Service.IDLE.request()).exceptionally(failure -> {
                    if (failure.getCause() instanceof ServiceException refusal) {
                        attempt.session.abort(String.valueOf(refusal.getMessage()));
                    }
                    return Service.IDLE.response();
                });
            }
            attempt.session.tick();
        }
    }

    void leave() {
        Attempt attempt = current;
        if (attempt != null) {
            attempt.leaving = true;
            attempt.onInactive();
            attempt.session.abort("the host is closing");
        }
    }

    private final class Attempt implements Session.User, Transport.Receiver {
        final Session session = new Session(agent, limits, this::send, this);
        final @Nullable Framer framer = node.tcp() && agent.transport().hasStreams() ? new Framer() : null;
        Endpoint remote = new Endpoint(address, Endpoint.SESSION_PORT);
        Transport.@Nullable Port port;
        boolean initiated;
        boolean refused;
        boolean leaving;
        int vcr;

        private void send(byte[] octets) {
            Objects.requireNonNull(port).send(remote, octets);
        }

        @Override
        public void onData(Endpoint from, byte[] octets) {
            // The answer to a request for a session comes from the port that is to carry it.
            if (session.state() == Session.State.REQUESTING && from.address() == remote.address()) {
                remote = from;
            }
            if (from.equals(remote)) {
                (framer == null ? Apdu.split(octets) : framer.add(octets)).forEach(session::receive);
            }
        }

        @Override
        public void onBroken(String reason) {
            session.onDisconnect(reason);
        }

        @Override
        public void onOpenAnswer(Apdu answer) {
            if (answer.kind() == Kind.ERROR) {
                refused = true;
                if (ErrorCode.PARAMETER_INCONSISTENT.isIn(answer.body())
                        && answer.body().get(ADDITIONAL_CODE) == 1) {
                    takeProposal(ByteBuffer.wrap(answer.body().octets(ADDITIONAL_DESCRIPTION)));
                }
                return;
            }
            phase.accept(Phase.INITIATING);
            Body calling =
                    Service.INITIATE.request().with(CONNECT_OPTION, BY_SELECTOR).with(PD_TAG, node.tag());
            var _ = session.call(Service.INITIATE, node.selector(), calling).whenComplete((called, failure) -> {
                if (failure != null) {
                    refused = failure instanceof ServiceException;
                    session.abort(String.valueOf(failure.getMessage()));
                } else {
                    vcr = called.address();
                    initiated = true;
                    trouble = "";
                    phase.accept(Phase.READY);
                }
            });
        }

        /** The next attempt asks for what the server would accept, as far as this end can. */
        private void takeProposal(ByteBuffer proposal) {
            wanted.with(MAX_BUFFER, Math.clamp(proposal.getInt(), Limits.LEAST_BUFFER, Header.MAX_APDU))
                    .with(MAX_MESSAGE, Math.clamp(proposal.getInt(), Limits.LEAST_BUFFER, Header.MAX_APDU))
                    .with(INACTIVITY_SECONDS, Math.clamp(proposal.getInt(), 1, 0xFFFF))
                    .with(TRANSMIT_DELAY, Math.clamp(proposal.getInt(), 0, Limits.MOST_DELAY_MILLIS));
        }

        @Override
        public boolean hasVcr(int fdaAddress) {
            return initiated && fdaAddress == vcr;
        }

        @Override
        public void onRequest(Apdu request) {
            if (request.service() == Service.ABORT) {
                session.abort("the device aborted the VCR, with reason "
                        + request.body().get(REASON));
            } else if (initiated) {
                server.accept(request);
            } else {
                session.answer(request, () -> {
                    throw new Refusal(ErrorCode.STATE_CONFLICT);
                });
            }
        }

        @Override
        public void onInactive() {
            if (initiated) {
                session.tell(Service.ABORT, vcr, Service.ABORT.request());
            }
        }

        @Override
        public void onClosed(String reason) {
            Objects.requireNonNull(port).close();
            current = null;
            retryAt = initiated ? 0 : agent.nanoTime() + RETRY_NANOS;
            if (!leaving) {
                warn(
                        "session-ended",
                        "the session with " + Endpoint.format(address) + (initiated ? " ended: " : " did not open: ")
                                + reason);
                phase.accept(refused ? Phase.REFUSED : Phase.SEARCHING);
            }
        }
    }
}
