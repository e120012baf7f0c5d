package org.taktbus.cli.analyze;

import java.util.Optional;
import org.agrona.DirectBuffer;
import org.taktbus.pnet.analysis.PnetFrames;

/** Type 4 on the carrier. */
final class PnetDecoder implements Decoder {
    @Override
    public String protocol() {
        return "pnet";
    }

    @Override
    public Optional<Decoded> decode(DirectBuffer buffer, int frame, int length) {
        return PnetFrames.describe(buffer, frame, length).map(found -> new Decoded(found.kind(), found.text()));
    }
}
