package org.taktbus.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class TimingGateTest {
    private final List<String> calls = new CopyOnWriteArrayList<>();

    /** A link with nobody on it and a ring that is always full. */
    private final Link link =
            (Link) Proxy.newProxyInstance(Link.class.getClassLoader(), new Class<?>[] {Link.class}, (_, method, _) -> {
                calls.add(method.getName());
                return switch (method.getName()) {
                    case "claim" -> Link.FULL;
                    case "poll" -> 0;
                    case "macAddress" -> 2L;
                    case "isUp" -> true;
                    case "await" -> {
                        LockSupport.parkNanos(100_000);
                        yield null;
                    }
                    default -> null;
                };
            });

    private Network open(Duration limit) {
        RunOptions options = RunOptions.defaults()
                .withWarmUp(false)
                .withSpin(Duration.ZERO)
                .withTimingGate(limit)
                .withListener(_ -> {});
        return Echo.controller(LossPolicy.STOP_ALL).open(_ -> link, options, CycleHandler.NONE);
    }

    @Test
    void shouldRefuseBeforeAnyFrameAndReleaseTheLink() {
        assertThatThrownBy(() -> open(Duration.ofNanos(1)).close())
                .isInstanceOf(NetworkException.class)
                .hasMessageContainingAll("timing gate", "at most 1ns late", "takt doctor");
        assertThat(calls).contains("close").doesNotContain("claim", "commit");
    }

    @Test
    void shouldStartOnAHostThatKeepsTheLimit() {
        try (Network network = open(Duration.ofSeconds(1))) {
            network.snapshot().awaitNext(Duration.ofSeconds(30));
        }
        assertThat(calls).contains("claim");
    }
}
