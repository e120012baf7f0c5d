/** Talking to nodes without a configuration and without starting them, for commissioning. */
package org.taktbus.powerlink.probe;
