package org.taktbus.powerlink.cn;

import org.jspecify.annotations.Nullable;

/** Which channels of a station receive which node's PRes, so that a PRes costs only its receivers. */
final class CrossTraffic {
    private final @Nullable PdoChannel[] first = new PdoChannel[256];

    @Nullable
    PdoChannel receivers(int source) {
        return first[source];
    }

    void add(PdoChannel channel) {
        channel.nextReceiver = first[channel.source];
        first[channel.source] = channel;
    }

    void remove(PdoChannel channel) {
        PdoChannel before = null;
        for (PdoChannel at = first[channel.source]; at != null; at = at.nextReceiver) {
            if (at.equals(channel)) {
                if (before == null) {
                    first[channel.source] = at.nextReceiver;
                } else {
                    before.nextReceiver = at.nextReceiver;
                }
                return;
            }
            before = at;
        }
    }
}
