package org.taktbus.rapienet.service;

import org.taktbus.engine.NodeState;

/**
 * The result of Status. The counters count frames since the node was opened; those named "all" include the frames that
 * could not be sent, or were malformed or refused. Takt relays nothing, so the relay counters are 0.
 *
 * @param flags the Device flags: bit 0 is set while an RPDO from the controller is not arriving
 * @param state the Device state: OPERATIONAL while all RPDOs arrive, otherwise BOOTING
 */
public record DeviceStatus(
        int flags,
        NodeState state,
        long txNormal,
        long txAll,
        long rxNormal,
        long rxAll,
        long relayNormal,
        long relayAll) {}
