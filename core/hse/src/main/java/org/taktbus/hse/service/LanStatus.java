package org.taktbus.hse.service;

import java.util.Set;

/**
 * A device's status table: the indexes of the devices that it hears on each path, from their interface to its own.
 *
 * @param tag the device's PD tag
 * @param aToA from A to A
 * @param bToA from B to A
 * @param aToB from A to B
 * @param bToB from B to B
 */
public record LanStatus(String tag, Set<Integer> aToA, Set<Integer> bToA, Set<Integer> aToB, Set<Integer> bToB) {}
