package org.taktbus.powerlink.cn;

import org.jspecify.annotations.Nullable;

/** Whole frames of the application that wait for the asynchronous slot, oldest first. */
final class Outbox {
    /** A frame, made off the cycle thread. */
    abstract static class Letter {
        private final byte[] frame;
        private long giveUp;
        private @Nullable Letter next;

        Letter(byte[] frame) {
            this.frame = frame;
        }

        /** It has gone, or it never will. */
        abstract void onEnd(boolean sent);
    }

    private @Nullable Letter first;
    private @Nullable Letter last;
    private int size;

    int size() {
        return size;
    }

    void add(Letter letter, long giveUp) {
        letter.giveUp = giveUp;
        if (last == null) {
            first = letter;
        } else {
            last.next = letter;
        }
        last = letter;
        size++;
    }

    /** Sends the oldest in the claimed slot. One that the link drops stays. */
    void send(Segment segment, int frame) {
        if (first != null) {
            segment.out.putBytes(frame, first.frame);
            if (segment.send(frame, first.frame.length)) {
                end(true);
            }
        }
    }

    /** Ends those that have waited too long. */
    void expire(long now) {
        while (first != null && now >= first.giveUp) {
            end(false);
        }
    }

    private void end(boolean sent) {
        Letter ended = first;
        if (ended != null) {
            first = ended.next;
            last = first == null ? null : last;
            size--;
            ended.onEnd(sent);
        }
    }
}
