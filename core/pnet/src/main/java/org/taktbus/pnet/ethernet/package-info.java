/** Takt's own data link, on the engine's Ethernet carrier. It is not IEC 61158-4-4 and not "P-NET on IP". */
package org.taktbus.pnet.ethernet;
