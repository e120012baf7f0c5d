package org.taktbus.hse.service;

import java.time.Duration;

/**
 * A device's settings for LAN redundancy. Times are whole milliseconds on the wire, which is unverified.
 *
 * @param maxNumberDifference the maximum sequence number difference, 0 to 255
 * @param flags the five bits of Table 73; 0x02 turns on the detection of crossed cables
 * @param interval between diagnostic messages
 * @param agingTime after which a silent path counts as not heard
 * @param sendA the group that interface A sends to, or empty
 * @param receiveA the group that interface A receives, or empty
 * @param sendB likewise for B
 * @param receiveB likewise for B
 */
public record LanSettings(
        int maxNumberDifference,
        int flags,
        Duration interval,
        Duration agingTime,
        String sendA,
        String receiveA,
        String sendB,
        String receiveB) {}
