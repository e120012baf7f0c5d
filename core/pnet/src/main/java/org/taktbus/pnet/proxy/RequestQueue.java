package org.taktbus.pnet.proxy;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.taktbus.engine.NetworkException;
import org.taktbus.engine.Pending;
import org.taktbus.engine.spi.Request;
import org.taktbus.engine.spi.RunContext;
import org.taktbus.pnet.ar.PnetCounter;
import org.taktbus.pnet.service.PnetException;

/** A proxy that other threads' requests wait for, in order. */
final class RequestQueue implements Proxy.User {
    static final int LIMIT = 64;

    private final Deque<Call<?>> calls = new ArrayDeque<>(LIMIT + 1);
    private final RunContext context;
    private final Proxies client;
    private final Proxy proxy;

    RequestQueue(RunContext context, Proxies client, int address) {
        this.context = context;
        this.client = client;
        this.proxy = client.add(address, this);
    }

    int address() {
        return proxy.address();
    }

    /** Any thread but the cycle's. The conversion runs on a good result. */
    <T extends @Nullable Object> Pending<T> submit(Operation operation, String step, Function<Operation, T> result) {
        operation.check(client.settings().maxDataSize());
        return context.submit(new Call<>(operation, step, result));
    }

    @Override
    public void onResponse(Operation operation, long now) {
        calls.removeFirst().finish();
        if (!calls.isEmpty()) {
            proxy.request(calls.getFirst().operation, now);
        }
    }

    private final class Call<T extends @Nullable Object> extends Request<T> {
        private final Operation operation;
        private final String step;
        private final Function<Operation, T> conversion;
        private boolean refused;

        Call(Operation operation, String step, Function<Operation, T> conversion) {
            this.operation = operation;
            this.step = step;
            this.conversion = conversion;
        }

        @Override
        public void begin(long now) {
            refused = calls.size() == LIMIT;
            if (refused) {
                client.arpm().counters().increment(PnetCounter.REFUSED_REQUESTS);
                finish();
                return;
            }
            calls.add(this);
            if (!proxy.isWaiting()) {
                proxy.request(operation, now);
            }
        }

        @Override
        public T result() {
            if (refused) {
                throw new NetworkException(
                        step + " was refused: " + LIMIT + " requests are waiting; wait for some of them");
            }
            if (operation.hasFailed()) {
                throw new PnetException(step, operation.controlStatus);
            }
            return conversion.apply(operation);
        }

        @Override
        public String describe() {
            return step;
        }
    }
}
