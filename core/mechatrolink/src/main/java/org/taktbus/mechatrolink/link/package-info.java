/** The data link as a station has it: Takt's Ethernet carrier, or a card. */
package org.taktbus.mechatrolink.link;
