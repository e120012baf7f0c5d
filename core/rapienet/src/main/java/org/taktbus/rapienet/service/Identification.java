package org.taktbus.rapienet.service;

import org.taktbus.rapienet.model.Identity;

/**
 * The result of Identify: the twelve identity attributes.
 *
 * @param node the DL-entity identifier
 * @param macAddress as {@code 02:00:00:00:00:01}
 * @param ports the Port information, which in Takt is the number of ports
 */
public record Identification(int node, String macAddress, int ports, int protocolVersion, Identity identity) {}
