/**
 * Service data objects (IEC 61158-6-13, 4.4.5 and 9.5), for both roles. A node has one {@link SdoEndpoint}; each of its
 * connections is a sequence layer that carries a client and a server.
 */
package org.taktbus.powerlink.sdo;
