/** A network without hardware or privileges: a hub with wire time, a virtual clock, and seeded faults. */
package org.taktbus.engine.sim;
