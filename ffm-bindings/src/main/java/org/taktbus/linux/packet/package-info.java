/** The link over AF_PACKET rings. */
package org.taktbus.linux.packet;
