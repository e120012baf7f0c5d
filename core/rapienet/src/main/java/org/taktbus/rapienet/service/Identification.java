package org.taktbus.rapienet.service;

import org.taktbus.rapienet.model.Identity;

/**
 * The result of Identify: the twelve identity attributes.
 *
 * @param node the DL-entity identifier
 * @param macAddress in the form of {@code Link.macAddress}
 * @param ports the Port information, which in Takt is the number of ports
 */
public record Identification(int node, long macAddress, int ports, int protocolVersion, Identity identity) {}
