package org.taktbus.powerlink.mn;

import java.util.List;
import org.taktbus.engine.wire.Ethernet;
import org.taktbus.powerlink.concise.ConciseConfiguration;
import org.taktbus.powerlink.frame.Poll;

/**
 * What the managing node's configuration says of one controlled node.
 *
 * @param flags its entry of 1F81h
 * @param multiplexSlot the cycle, from 1, of the multiplexed cycle in which it is polled; 0 for every cycle
 * @param period the cycles from one poll to the next
 * @param timeoutNanos from the end of the PReq to the start of the PRes
 * @param identity the expected device type, vendor, product, revision and serial number; zero where any will do
 * @param stamp the expected configuration date in the high half and time in the low; zero to always configure
 */
public record NodeAssignment(
        int id,
        long flags,
        int multiplexSlot,
        int period,
        Payload request,
        Payload response,
        long timeoutNanos,
        long presThreshold,
        long statusThreshold,
        List<Long> identity,
        long stamp,
        ConciseConfiguration configuration) {

    /**
     * One direction of the cyclic data.
     *
     * @param mapped the octets that the mapping covers
     * @param limit the octets that the cycle has room for
     */
    public record Payload(int version, int mapped, int limit) {
        long wireNanos() {
            return Ethernet.wireNanos(Poll.PAYLOAD + limit);
        }
    }

    static final long IS_CN = 0b11;
    static final long START = 1 << 2;
    static final long MANDATORY = 1 << 3;
    static final long SOFTWARE = 0b11 << 5;
    static final long ASYNC_ONLY = 1 << 8;
    static final long MULTIPLEXED = 1 << 9;
    static final long MN_PRES = 1 << 12;
    static final long CHAINED = 1 << 14;

    /** Whether the network does not start without it. */
    public boolean mandatory() {
        return (flags & MANDATORY) != 0;
    }

    /** Whether it has no cyclic data. */
    public boolean asyncOnly() {
        return (flags & ASYNC_ONLY) != 0;
    }

    /** Whether it answers the managing node's PRes in place of a PReq. */
    public boolean chained() {
        return (flags & CHAINED) != 0 && !asyncOnly();
    }

    /** Whether it has a PReq in a cycle, counted from 1, of the multiplexed cycle. */
    boolean isPolledIn(int slot) {
        return !asyncOnly() && !chained() && (multiplexSlot == 0 || multiplexSlot == slot);
    }
}
