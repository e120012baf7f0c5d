/**
 * Frames, written and read in place. Every {@code frame} argument is the offset of the Ethernet header. A {@code put}
 * writes the whole frame, reserved octets included, and gives its length. Read fields only after {@link Frame#isWhole}.
 */
package org.taktbus.powerlink.frame;
