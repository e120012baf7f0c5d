package org.taktbus.cli.analyze;

import java.util.Optional;
import org.agrona.DirectBuffer;
import org.taktbus.hse.analysis.HseFrames;

/** Type 5 in UDP and TCP. */
final class HseDecoder implements Decoder {
    private final HseFrames frames = new HseFrames();

    @Override
    public String protocol() {
        return "hse";
    }

    @Override
    public Optional<Decoded> decode(DirectBuffer buffer, int frame, int length) {
        return frames.read(buffer, frame, length)
                .map(found -> new Decoded(
                        found.kinds(),
                        found.words(),
                        found.remarks().stream()
                                .map(one -> new Remark(one.node().orElse(Timeline.NO_NODE), one.bad(), one.text()))
                                .toList()));
    }
}
