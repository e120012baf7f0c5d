package org.taktbus.cli.commission;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;
import org.taktbus.cli.analyze.Decoder;
import org.taktbus.cli.console.Console;
import org.taktbus.cli.live.InterfaceOptions;
import org.taktbus.engine.FrameFilter;
import org.taktbus.engine.FrameHandler;
import org.taktbus.engine.Link;
import org.taktbus.engine.LinkProvider;
import org.taktbus.engine.NetworkException;
import org.taktbus.engine.RunOptions;
import org.taktbus.engine.TaktException;
import org.taktbus.engine.wire.Ethernet;
import org.taktbus.mechatrolink.link.CarrierFrame;
import org.taktbus.powerlink.frame.Asnd;
import org.taktbus.powerlink.frame.Frame;
import org.taktbus.powerlink.frame.NmtState;
import org.taktbus.powerlink.frame.Poll;
import org.taktbus.powerlink.probe.Identity;

/** What can be heard on an interface without sending anything. */
final class Segment implements FrameHandler {
    /** For a tool that borrows a segment for a moment. */
    static final RunOptions TOOL =
            RunOptions.defaults().withWarmUp(false).withSpin(Duration.ZERO).withListener(_ -> {});

    /** Longer than the second for which a starting managing node is silent. */
    static final Duration LISTENING = Duration.ofMillis(1200);

    private static final int CARRIER = 0x88B5;

    private final Map<Integer, Scanner.Found> nodes = new TreeMap<>();
    private final List<Decoder> decoders = Decoder.all();
    private @Nullable String protocol;
    private long master;

    private Segment() {}

    /** Listens before a command sends in a protocol. HSE needs no privileges, so it goes on where listening would. */
    static Segment listenBefore(String protocol, InterfaceOptions link, Duration time, Console console) {
        console.status("listening for a master...");
        try {
            return listen(link.listener(), time);
        } catch (TaktException e) {
            if (!protocol.equals("hse")) {
                throw e;
            }
            // An interface that HSE cannot use either is the only thing to tell.
            link.sockets().open(FrameFilter.of()).close();
            console.note("did not listen for another protocol's master: that takes CAP_NET_RAW and Ethernet");
            return new Segment();
        }
    }

    /** Listens. The packet link takes copies, so a master on this same interface is not disturbed. */
    static Segment listen(LinkProvider provider, Duration time) {
        Segment segment = new Segment();
        try (Link link = provider.open(FrameFilter.of(Frame.ETHER_TYPE, CARRIER).withAnyDestination())) {
            if (!link.isUp()) {
                throw new NetworkException("the link has no carrier: check the cable and the device at its other end");
            }
            long start = System.nanoTime();
            for (long left = time.toNanos(); left > 0; left = time.toNanos() - (System.nanoTime() - start)) {
                link.await(left);
                link.poll(segment, Short.MAX_VALUE);
            }
        }
        return segment;
    }

    // Any frame means a master, but for those of devices that speak unasked.
    @Override
    public void onFrame(DirectBuffer buffer, int frame, int length) {
        if (length < Ethernet.HEADER) {
            return;
        }
        CarrierFrame.responders(buffer, frame, length)
                .forEach((id, size) -> nodes.put(id, MechatrolinkScanner.responding(id, size)));
        if (Frame.isWhole(buffer, frame, length)) {
            protocol = "powerlink";
            onPowerlink(buffer, frame);
        } else if (Ethernet.etherType(buffer, frame) == CARRIER
                && !isUnasked(buffer, frame, length)
                && protocol == null) {
            protocol = decoders.stream()
                    .filter(decoder -> decoder.decode(buffer, frame, length).isPresent())
                    .map(Decoder::protocol)
                    .findFirst()
                    .orElse("an unknown protocol");
            master = Ethernet.source(buffer, frame);
        }
    }

    private boolean isUnasked(DirectBuffer buffer, int frame, int length) {
        for (Decoder decoder : decoders) {
            OptionalInt device = decoder.unaskedDevice(buffer, frame, length);
            if (device.isPresent()) {
                Map<String, String> identity = Map.of("macAddress", Ethernet.format(Ethernet.source(buffer, frame)));
                nodes.putIfAbsent(device.getAsInt(), new Scanner.Found(device.getAsInt(), "PUBLISHING", identity));
                return true;
            }
        }
        return false;
    }

    private void onPowerlink(DirectBuffer buffer, int frame) {
        int type = Frame.type(buffer, frame);
        int source = Frame.source(buffer, frame);
        int service = type == Frame.ASND ? Asnd.service(buffer, frame) : 0;
        if (source > Frame.LAST_CN) {
            master = Ethernet.source(buffer, frame);
        } else if (service == Asnd.IDENT) {
            nodes.put(
                    source,
                    new Scanner.Found(
                            source,
                            NmtState.name(Asnd.state(buffer, frame)),
                            Identity.of(buffer, frame).facts()));
        } else if (type == Frame.PRES || service == Asnd.STATUS) {
            Scanner.Found known = nodes.get(source);
            Map<String, String> identity = known != null
                    ? known.identity()
                    : Map.of("macAddress", Ethernet.format(Ethernet.source(buffer, frame)));
            nodes.put(
                    source,
                    new Scanner.Found(
                            source,
                            NmtState.name(type == Frame.PRES ? Poll.state(buffer, frame) : Asnd.state(buffer, frame)),
                            identity));
        }
    }

    /** The protocol that a master is running here. */
    Optional<String> liveProtocol() {
        return Optional.ofNullable(protocol);
    }

    /** The master in words. */
    String describeMaster() {
        return "a master is running " + protocol + " on this segment"
                + (master == 0 ? "" : " (heard from " + Ethernet.format(master) + ")");
    }

    /** The nodes that were heard answering it. */
    List<Scanner.Found> nodes() {
        return List.copyOf(nodes.values());
    }
}
