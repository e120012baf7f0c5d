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
     * @param kinds for each message in it, one of a small, fixed set of names, which are counted
     */
    record Decoded(List<String> kinds, String words, List<Remark> remarks) {
        /** A frame that is one message, and no news. */
        public Decoded(String kind, String words) {
            this(List.of(kind), words, List.of());
        }
    }

    /** Something for the list of what happened. */
    record Remark(int node, boolean bad, String text) {}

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
        all.add(new HseDecoder());
        return all;
    }
}
