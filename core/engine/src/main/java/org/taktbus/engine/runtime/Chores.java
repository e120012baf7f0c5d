package org.taktbus.engine.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.NanoClock;
import org.taktbus.engine.Link;
import org.taktbus.engine.NetworkEvent.Severity;
import org.taktbus.engine.spi.TimedLink;

/** A run's housekeeping: words for events, results for requests, the watch on the link, and what modules add. */
final class Chores {
    static final String NO_CARRIER = "the link has no carrier: check the cable and the device at its other end";

    private static final long LINK_CHECK = TimeUnit.MILLISECONDS.toNanos(200);

    private final Journal journal;
    private final EventRing events;
    private final Requests requests;
    private final ApplicationFault fault;
    private final Link link;
    private final NanoClock clock;
    private final List<Runnable> repeated = new CopyOnWriteArrayList<>();
    private final List<Runnable> closers = new ArrayList<>();
    private long faultsTold;
    private long nextLinkCheck;
    private volatile boolean linkUp = true;
    private boolean closed;

    Chores(Journal journal, EventRing events, Requests requests, ApplicationFault fault, Link link, NanoClock clock) {
        this.journal = journal;
        this.events = events;
        this.requests = requests;
        this.fault = fault;
        this.link = link;
        this.clock = clock;
    }

    void repeat(Runnable work) {
        repeated.add(work);
    }

    void onClose(Runnable action) {
        closers.add(action);
    }

    boolean isLinkUp() {
        return linkUp;
    }

    /** One round. By one thread at a time: housekeeping, and after it has ended the one that closes. */
    void run() {
        if (closed) {
            return;
        }
        try {
            events.drain();
            if (fault.count() != faultsTold) {
                faultsTold = fault.count();
                journal.note(
                        Severity.ERROR,
                        "handler-failed",
                        String.valueOf(fault.latest().getMessage()));
            }
            watchLink();
        } catch (RuntimeException e) {
            report(e);
        }
        // An iterator each round would be garbage, and collecting it stops the cycle.
        for (int i = 0; i < repeated.size(); i++) {
            guarded(repeated.get(i));
        }
        requests.complete();
        journal.tell();
    }

    private void watchLink() {
        if (clock.nanoTime() < nextLinkCheck) {
            return;
        }
        nextLinkCheck = clock.nanoTime() + LINK_CHECK;
        boolean up = link.isUp();
        if (up && !linkUp) {
            journal.note(Severity.INFO, "link-up", "the link has a carrier again");
        } else if (!up && linkUp) {
            journal.note(Severity.WARNING, "link-down", NO_CARRIER);
        }
        linkUp = up;
        if (link instanceof TimedLink timed) {
            for (String warning = timed.nextWarning(); warning != null; warning = timed.nextWarning()) {
                journal.note(Severity.WARNING, "setting-refused", warning);
            }
        }
    }

    private void guarded(Runnable work) {
        try {
            work.run();
        } catch (RuntimeException e) {
            report(e);
        }
    }

    private void report(RuntimeException failure) {
        journal.note(Severity.ERROR, "housekeeping-failed", "housekeeping failed: " + failure);
    }

    /** The last round, and then the closers, latest first. */
    void close() {
        run();
        closed = true;
        requests.shutDown("the network is closed");
        closers.reversed().forEach(this::guarded);
        journal.tell();
    }
}
