package org.taktbus.cli.analyze;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.agrona.DirectBuffer;
import org.taktbus.engine.capture.CaptureReader;
import org.taktbus.engine.wire.Ethernet;
import org.taktbus.powerlink.frame.Asnd;
import org.taktbus.powerlink.frame.Frame;
import org.taktbus.powerlink.frame.NmtState;
import org.taktbus.powerlink.frame.Poll;
import org.taktbus.powerlink.frame.Soa;

/** All that one pass over a capture has found. */
final class Analysis {
    final Timeline timeline = new Timeline();
    final PowerlinkStory powerlink = new PowerlinkStory(timeline);
    /** The other protocols' frames, by protocol and kind. */
    final Map<String, Map<String, Long>> decoded = new TreeMap<>();

    long frames;
    long foreignFrames;
    long nanos;
    boolean cutOff;

    private final List<Decoder> decoders = Decoder.all();
    private long start;

    /** Reads a capture to its end, calling back after each frame with a way to get it in words. */
    void read(CaptureReader capture, Consumer<Supplier<String>> onFrame) {
        while (capture.next()) {
            onFrame.accept(add(capture.epochNanos(), capture.buffer(), capture.offset(), capture.length()));
        }
        cutOff = capture.isCutOff();
    }

    /** Takes a frame; the words are for use before the next. */
    Supplier<String> add(long time, DirectBuffer buffer, int frame, int length) {
        if (frames++ == 0) {
            start = time;
        }
        nanos = Math.max(nanos, time - start);
        timeline.moveTo(frames, time - start);
        if (length >= Ethernet.HEADER) {
            if (powerlink.onFrame(buffer, frame, length)) {
                return () -> describePowerlink(buffer, frame, length);
            }
            for (Decoder decoder : decoders) {
                Optional<Decoder.Decoded> found = decoder.decode(buffer, frame, length);
                if (found.isPresent()) {
                    Map<String, Long> counts = decoded.computeIfAbsent(decoder.protocol(), _ -> new TreeMap<>());
                    found.get().kinds().forEach(kind -> counts.merge(kind, 1L, Long::sum));
                    found.get().remarks().forEach(remark -> timeline.add(remark.node(), remark.bad(), remark.text()));
                    return () -> decoder.protocol() + " " + found.get().words();
                }
            }
        }
        foreignFrames++;
        return () -> length < Ethernet.HEADER
                ? "no Ethernet frame"
                : "EtherType 0x%04X, %d octets".formatted(Ethernet.etherType(buffer, frame), length);
    }

    private static String describePowerlink(DirectBuffer buffer, int frame, int length) {
        if (!Frame.isWhole(buffer, frame, length)) {
            return Ethernet.etherType(buffer, frame) == Frame.ETHER_TYPE
                    ? "powerlink, cut short"
                    : "powerlink SDO over UDP";
        }
        int type = Frame.type(buffer, frame);
        String detail = switch (type) {
            case Frame.PREQ -> Poll.size(buffer, frame) + " octets";
            case Frame.PRES -> Poll.size(buffer, frame) + " octets, " + NmtState.name(Poll.state(buffer, frame));
            case Frame.SOA, Frame.AINV ->
                "service " + Soa.service(buffer, frame) + " for node " + Soa.target(buffer, frame);
            case Frame.ASND -> "service " + Asnd.service(buffer, frame);
            default -> "";
        };
        return "powerlink %s %d > %d %s"
                .formatted(
                        PowerlinkStory.kind(type),
                        Frame.source(buffer, frame),
                        Frame.destination(buffer, frame),
                        detail)
                .strip();
    }
}
