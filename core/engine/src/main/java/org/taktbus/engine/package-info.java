/**
 * What every protocol shares: plan a network, resolve its variables, open it on a link, and run a handler each cycle.
 *
 * <p>Users implement {@link CycleHandler}, and {@link Link} with {@link LinkProvider} for hardware of their own. Takt
 * implements the other interfaces, and may add methods to them.
 */
package org.taktbus.engine;
