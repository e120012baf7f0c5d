package org.taktbus.mechatrolink.master;

import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;
import org.taktbus.mechatrolink.pdu.Common;

/** The jobs of one part of a slave's PDU, in order. They link themselves, so that it needs no memory. */
final class JobQueue {
    private final Transaction transaction;
    private @Nullable Job<?> first;
    private @Nullable Job<?> last;
    private boolean issued;

    JobQueue(Transaction transaction) {
        this.transaction = transaction;
    }

    boolean isEmpty() {
        return first == null;
    }

    /** Whether the pending command is a job's. */
    boolean isIssued() {
        return issued;
    }

    void add(Job<?> job) {
        if (last == null) {
            first = job;
        } else {
            last.next = job;
        }
        last = job;
    }

    /** Issues the next command, if there is one and the transaction can take it. */
    void issue() {
        if (first != null && transaction.canIssue(Common.code(transaction.part, first.command(), 0))) {
            transaction.issue(first.command());
            issued = true;
        }
    }

    void complete(DirectBuffer buffer, int pdu, int status) {
        issued = false;
        Job<?> job = first;
        if (job != null && job.take(buffer, pdu, status)) {
            remove(job);
            job.finish();
        }
    }

    void failFirst(Job.Failure reason) {
        issued = false;
        Job<?> job = first;
        if (job != null) {
            remove(job);
            job.fail(reason);
        }
    }

    /** Fails every job; one whose command is out may have run. */
    void failAll(Job.Failure reason) {
        while (first != null) {
            failFirst(issued ? Job.Failure.CUT_OFF : reason);
        }
    }

    private void remove(Job<?> job) {
        first = job.next;
        if (first == null) {
            last = null;
        }
    }
}
