package org.taktbus.engine.driver;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;
import org.taktbus.engine.NetworkException;

/** The thread that does a run's slow work, and the waiting of the threads that depend on it. */
public final class Housekeeper {
    private static final long PAUSE = TimeUnit.MILLISECONDS.toNanos(5);
    /** Each wake-up may take the CPU from a cycle, so there are few while nobody waits for one. */
    private static final long IDLE_PAUSE = TimeUnit.MILLISECONDS.toNanos(50);

    private static final int ROUNDS_UNTIL_IDLE = 100;
    private static final long WAIT_PAUSE = TimeUnit.MILLISECONDS.toNanos(2);

    private volatile boolean stopped;
    private volatile boolean idle;
    private volatile @Nullable Thread thread;

    /** Starts the thread. Not from the cycle thread, whose CPU and priority it would inherit. */
    public void start(Duty duty) {
        thread = Thread.ofPlatform().name("takt-housekeeping").daemon().start(() -> {
            for (int calm = 0; !stopped; ) {
                duty.housekeep();
                calm = duty.isAwaited() ? 0 : Math.min(calm + 1, ROUNDS_UNTIL_IDLE);
                idle = calm == ROUNDS_UNTIL_IDLE;
                // Asked again, for a request that came before it could see the thread idle.
                LockSupport.parkNanos(idle && !duty.isAwaited() ? IDLE_PAUSE : PAUSE);
            }
        });
    }

    /** Ends an idle pause, once the duty is awaited. */
    public void hurry() {
        if (idle) {
            LockSupport.unpark(thread);
        }
    }

    /** Polls a condition until a clock has moved on by the time-out. */
    public boolean await(BooleanSupplier condition, NanoClock clock, long timeoutNanos) {
        return await(condition, clock, timeoutNanos, WAIT_PAUSE);
    }

    /** Polls as often as a sleeping thread can. */
    public boolean awaitClosely(BooleanSupplier condition, NanoClock clock, long timeoutNanos) {
        return await(condition, clock, timeoutNanos, 1);
    }

    /** Polls seldom. */
    public boolean awaitIdly(BooleanSupplier condition, NanoClock clock, long timeoutNanos) {
        return await(condition, clock, timeoutNanos, IDLE_PAUSE);
    }

    private boolean await(BooleanSupplier condition, NanoClock clock, long timeoutNanos, long pause) {
        long start = clock.nanoTime();
        while (!condition.getAsBoolean()) {
            long left = timeoutNanos - (clock.nanoTime() - start);
            if (left <= 0) {
                return false;
            }
            if (Thread.currentThread().equals(thread)) {
                throw new IllegalStateException("a listener or a future's stage must not wait for the network");
            }
            if (Thread.currentThread().isInterrupted()) {
                throw new NetworkException("interrupted while waiting for the network");
            }
            LockSupport.parkNanos(Math.min(left, pause));
        }
        return true;
    }

    /** Ends the thread, and waits for it unless it is the caller. */
    public void stop() {
        stopped = true;
        Thread running = thread;
        if (running != null && !running.equals(Thread.currentThread())) {
            LockSupport.unpark(running);
            awaitUninterruptibly(() -> !running.isAlive());
        }
    }

    /** Polls a condition for as long as it takes, and keeps the interrupt status. */
    public static void awaitUninterruptibly(BooleanSupplier condition) {
        boolean interrupted = false;
        while (!condition.getAsBoolean()) {
            interrupted |= Thread.interrupted();
            LockSupport.parkNanos(WAIT_PAUSE / 4);
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
