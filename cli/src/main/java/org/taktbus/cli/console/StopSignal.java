package org.taktbus.cli.console;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Ctrl-C and SIGTERM as a request: the command ends in order, prints its result, and sets the exit status. */
public final class StopSignal {
    /** Past the longest orderly close. */
    private static final long PATIENCE_SECONDS = 60;

    private static final AtomicBoolean CAUGHT = new AtomicBoolean();
    private static final CompletableFuture<Integer> STATUS = new CompletableFuture<>();
    private static volatile boolean isProcess;
    private static volatile boolean raised;

    private StopSignal() {}

    /** Says that the command is the whole process, so that signals are its to catch. */
    public static void ownProcess() {
        isProcess = true;
    }

    /** From now on a signal only raises the request. */
    public static void catchSignals() {
        if (isProcess && !CAUGHT.getAndSet(true)) {
            Runtime.getRuntime()
                    .addShutdownHook(Thread.ofPlatform().name("takt-signal").unstarted(() -> {
                        raised = true;
                        if (!STATUS.isDone()) {
                            Runtime.getRuntime()
                                    .halt(STATUS.completeOnTimeout(Failures.FAILED, PATIENCE_SECONDS, TimeUnit.SECONDS)
                                            .join());
                        }
                    }));
        }
    }

    /** Whether the command has been asked to stop. */
    public static boolean isRaised() {
        return raised;
    }

    /** Ends the process. */
    @SuppressWarnings("SystemExitOutsideMain")
    public static void exit(int status) {
        STATUS.complete(status);
        System.exit(status);
    }
}
