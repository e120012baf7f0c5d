package org.taktbus.rapienet.ase;

import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;
import org.taktbus.engine.spi.EventLog;
import org.taktbus.engine.spi.Image;
import org.taktbus.engine.spi.RunContext;
import org.taktbus.engine.spi.Slot;
import org.taktbus.rapienet.ar.ArCounter;
import org.taktbus.rapienet.ar.SubscriberArep;
import org.taktbus.rapienet.codec.Apdu;

/** Takes a PDO into the process image, and watches that it keeps coming. */
public final class Rpdo implements SubscriberArep.Sink {
    private final Channel channel;
    private final Image image;
    private final EventLog<PdoEvent> events;
    private final @Nullable Slot slot;
    private final int service;
    private final int size;
    private final int signature;
    private final long freshNanos;
    private final long patience;
    private boolean trusted;
    private boolean alive;
    private boolean mismatched;
    private boolean restarted;
    private boolean publisherReceives;
    private long silentCycles;

    /** A PDO whose data is not taken until it is trusted. It is silent when it is so many cycles overdue. */
    public Rpdo(RunContext context, Channel channel, long cycleNanos, long lossCycles) {
        this.channel = channel;
        this.image = context.image();
        this.events = context.events(PdoEvent.class);
        this.slot = channel.firstSlot(context.layout()).orElse(null);
        this.service = channel.service();
        this.size = channel.size();
        this.signature = channel.signature();
        this.freshNanos = channel.interval() * cycleNanos + cycleNanos / 2;
        this.patience = channel.interval() + lossCycles;
    }

    /** Says whether the publisher is the right one, and starts the watch afresh. */
    public void setTrusted(boolean on) {
        trusted = on;
        alive = false;
        restarted = false;
        silentCycles = 0;
        if (slot != null) {
            image.invalidate(slot.validity());
        }
    }

    @Override
    public @Nullable ArCounter onMessage(Apdu apdu, DirectBuffer buffer, int body, boolean newSession, long now) {
        if (apdu.service != service || apdu.length != size || apdu.signature != signature) {
            if (trusted && !alive && !mismatched) {
                mismatched = true;
                events.post(
                        PdoEvent.WRONG_MAPPING,
                        channel.owner(),
                        channel.publisher(),
                        channel.number(),
                        size,
                        apdu.length);
            }
            return ArCounter.BAD_FRAMES;
        }
        restarted |= alive && newSession;
        mismatched = false;
        publisherReceives = apdu.status == Apdu.OK;
        // Whatever has come back under a device's id must be identified first.
        if (trusted && !(restarted && channel.owner() == channel.publisher())) {
            alive = true;
            silentCycles = 0;
            if (slot != null) {
                image.buffer().putBytes(slot.offset(), buffer, body, size);
                image.refresh(slot.validity(), now + freshNanos);
            }
        }
        return null;
    }

    /** Counts a cycle, so that a stall here silences nobody, and tells whether the PDO has just fallen silent. */
    public boolean fallsSilent() {
        if (++silentCycles != patience) {
            return false;
        }
        if (!mismatched) {
            events.post(PdoEvent.CHANNEL_SILENT, channel.owner(), channel.publisher(), channel.number(), patience, 0);
        }
        alive = false;
        return true;
    }

    /** Whether it is arriving. */
    public boolean isAlive() {
        return alive;
    }

    /** Whether its publisher has restarted while it was arriving. */
    public boolean hasRestarted() {
        return restarted;
    }

    /** Whether what arrives has another mapping. */
    public boolean isMismatched() {
        return mismatched;
    }

    /** Whether its publisher said that it receives what the controller sends it. */
    public boolean publisherReceives() {
        return publisherReceives;
    }

    /** Its publisher. */
    public int publisher() {
        return channel.publisher();
    }
}
