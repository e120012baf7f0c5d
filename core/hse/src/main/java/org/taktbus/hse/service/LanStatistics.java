package org.taktbus.hse.service;

import java.util.Set;

/**
 * A device's counts of diagnostic messages, for its interfaces A and B.
 *
 * @param receivedA messages that came
 * @param missedA gaps in their numbers
 * @param faultsA paths that fell silent
 * @param receivedB likewise for B
 * @param missedB likewise for B
 * @param faultsB likewise for B
 * @param crossed the indexes of the devices whose cables are crossed
 */
public record LanStatistics(
        long receivedA, long missedA, long faultsA, long receivedB, long missedB, long faultsB, Set<Integer> crossed) {}
