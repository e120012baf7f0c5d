/** The system management kernel of 4.5, and LAN redundancy. */
package org.taktbus.hse.sm;
