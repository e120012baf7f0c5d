package org.taktbus.engine.runtime;

import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.NetworkEvent;
import org.taktbus.engine.capture.PcapngWriter;
import org.taktbus.engine.spi.Counters;
import org.taktbus.engine.text.FileErrors;
import org.taktbus.engine.wire.Memory;

/** Copies frames into a ring on the cycle thread, and writes them to a capture on a thread that may block. */
final class Recorder implements AutoCloseable {
    private static final int CAPACITY = 1 << 23;
    private static final int RECEIVED = 1;
    private static final int SENT = 2;

    private final OneToOneRingBuffer ring =
            new OneToOneRingBuffer(Memory.allocate(CAPACITY + RingBufferDescriptor.TRAILER_LENGTH));
    private final MessageHandler writeFrame = this::write;
    private final Path file;
    private final PcapngWriter writer;
    private final long epochOffset;
    private final Journal journal;
    private final Counters<EngineCounter> counters;
    private volatile boolean failed;

    Recorder(Path file, long epochOffset, Journal journal, Counters<EngineCounter> counters) {
        this.file = file;
        this.epochOffset = epochOffset;
        this.journal = journal;
        this.counters = counters;
        try {
            // The first names the cause of a failure; the second, unlike a channel, survives an interrupt.
            Files.newOutputStream(file).close();
            this.writer = new PcapngWriter(new FileOutputStream(file.toFile()));
        } catch (IOException e) {
            throw new ConfigurationException(file + ": cannot record to it: " + FileErrors.reason(e), e);
        }
    }

    /** Cycle thread. */
    void add(long time, boolean sent, DirectBuffer buffer, int offset, int length) {
        int at = failed ? -1 : ring.tryClaim(sent ? SENT : RECEIVED, Long.BYTES + length);
        if (at < 0) {
            counters.increment(EngineCounter.RECORDING_DROPPED);
            return;
        }
        ring.buffer().putLong(at, time);
        ring.buffer().putBytes(at + Long.BYTES, buffer, offset, length);
        ring.commit(at);
    }

    void drain() {
        // A read stops where the ring wraps, so it takes two to be sure of all.
        if (ring.read(writeFrame) + ring.read(writeFrame) > 0 && !failed) {
            try {
                writer.flush();
            } catch (IOException e) {
                fail(e);
            }
        }
    }

    private void write(int type, DirectBuffer buffer, int at, int length) {
        try {
            if (!failed) {
                writer.write(
                        epochOffset + buffer.getLong(at), type == SENT, buffer, at + Long.BYTES, length - Long.BYTES);
            }
        } catch (IOException e) {
            fail(e);
        }
    }

    private void fail(IOException cause) {
        if (!failed) {
            failed = true;
            journal.note(
                    NetworkEvent.Severity.ERROR,
                    "recording-failed",
                    "recording to " + file + " has stopped: " + FileErrors.reason(cause) + "; the cycle goes on");
        }
    }

    @Override
    public void close() {
        try (writer) {
            drain();
        } catch (IOException e) {
            fail(e);
        }
    }
}
