/** Octets: off-heap memory, integers of any width, and the Ethernet header. */
package org.taktbus.engine.wire;
