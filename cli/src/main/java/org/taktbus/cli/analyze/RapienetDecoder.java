package org.taktbus.cli.analyze;

import java.util.Optional;
import java.util.OptionalInt;
import org.agrona.DirectBuffer;
import org.taktbus.rapienet.analysis.RapienetFrames;

/** Type 21 on the carrier. */
final class RapienetDecoder implements Decoder {
    @Override
    public String protocol() {
        return "rapienet";
    }

    @Override
    public Optional<Decoded> decode(DirectBuffer buffer, int frame, int length) {
        return RapienetFrames.describe(buffer, frame, length).map(found -> new Decoded(found.kind(), found.text()));
    }

    @Override
    public OptionalInt unaskedDevice(DirectBuffer buffer, int frame, int length) {
        return RapienetFrames.sendingDevice(buffer, frame, length);
    }
}
