package org.taktbus.hse.session;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.agrona.concurrent.NanoClock;
import org.taktbus.engine.NetworkException;
import org.taktbus.engine.text.Durations;
import org.taktbus.hse.apdu.Apdu;
import org.taktbus.hse.apdu.Body;
import org.taktbus.hse.apdu.ErrorCode;
import org.taktbus.hse.apdu.Kind;
import org.taktbus.hse.apdu.Service;

/** Requests that wait for their answers: a bounded number on the wire, and the rest in line. */
public final class Calls {
    /** Puts a request on the wire. */
    public interface Sender {
        void send(Service service, int address, Body body, int invokeId);
    }

    private record Call(Service service, int address, Body body, long patience, CompletableFuture<Apdu> answer) {}

    private record Sent(Call call, int invokeId, long deadline) {}

    private final Queue<Call> waiting = new ArrayDeque<>();
    private final List<Sent> outstanding = new ArrayList<>();
    private final NanoClock clock;
    private final int window;
    private final Sender sender;
    private int invokeId;

    /** Invoke ids follow the one given. */
    public Calls(NanoClock clock, int window, int invokeId, Sender sender) {
        this.clock = clock;
        this.window = window;
        this.invokeId = invokeId;
        this.sender = sender;
    }

    /** The response; or a failure for an error, or for silence. Nothing is sent twice, since few services can bear it. */
    public CompletableFuture<Apdu> call(Service service, int address, Body body, long patience) {
        Call call = new Call(service, address, body, patience, new CompletableFuture<>());
        waiting.add(call);
        sendWaiting();
        return call.answer();
    }

    private void sendWaiting() {
        while (outstanding.size() < window && !waiting.isEmpty()) {
            Call call = waiting.remove();
            outstanding.add(new Sent(call, ++invokeId, clock.nanoTime() + call.patience()));
            sender.send(call.service(), call.address(), call.body(), invokeId);
        }
    }

    /** Takes a response or error. One that nobody waits for is dropped. */
    public void answer(Apdu apdu) {
        for (int i = 0; i < outstanding.size(); i++) {
            if (outstanding.get(i).invokeId() == apdu.invokeId()
                    && outstanding.get(i).call().service() == apdu.service()) {
                CompletableFuture<Apdu> answer = outstanding.remove(i).call().answer();
                sendWaiting();
                if (apdu.kind() == Kind.ERROR) {
                    answer.completeExceptionally(ErrorCode.failure(apdu));
                } else {
                    answer.complete(apdu);
                }
                return;
            }
        }
    }

    /** Fails one request whose time is over, and tells whether there was one. */
    public boolean expire() {
        for (int i = 0; i < outstanding.size(); i++) {
            if (clock.nanoTime() >= outstanding.get(i).deadline()) {
                Call call = outstanding.remove(i).call();
                sendWaiting();
                call.answer()
                        .completeExceptionally(new NetworkException(
                                call.service().word() + " got no answer within " + Durations.format(call.patience())
                                        + ": the request or its response was lost, or the peer is gone"));
                return true;
            }
        }
        return false;
    }

    public boolean isEmpty() {
        return outstanding.isEmpty();
    }

    void failAll(String reason) {
        List<Call> all = Stream.concat(outstanding.stream().map(Sent::call), waiting.stream())
                .toList();
        outstanding.clear();
        waiting.clear();
        all.forEach(call -> call.answer().completeExceptionally(new NetworkException("the session ended: " + reason)));
    }
}
