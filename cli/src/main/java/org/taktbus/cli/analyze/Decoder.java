package org.taktbus.cli.analyze;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.agrona.DirectBuffer;

/** Reads the frames of one protocol other than POWERLINK. */
public interface Decoder {
    /**
     * One frame in words.
     *
     * @param kind one of a small, fixed set of names, which are counted
     */
    record Decoded(String kind, String words) {}

    /** The protocol's name in {@code network.toml}. */
    String protocol();

    /** Decodes an Ethernet frame with any content, if it is of this protocol. */
    Optional<Decoded> decode(DirectBuffer buffer, int frame, int length);

    /** The device that sent a frame, in a protocol whose devices speak without a master. */
    default OptionalInt unaskedDevice(DirectBuffer buffer, int frame, int length) {
        return OptionalInt.empty();
    }

    /** A fresh decoder for each protocol. */
    static List<Decoder> all() {
        List<Decoder> all = new ArrayList<>();
        all.add(new MechatrolinkDecoder());
        all.add(new RapienetDecoder());
        all.add(new PnetDecoder());
        return all;
    }
}
