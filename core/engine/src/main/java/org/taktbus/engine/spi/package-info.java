/**
 * What a protocol implements and what the engine gives it. A {@link Protocol} describes one configured role; for each
 * opened network it makes a {@link Station}, which works through its {@link StationContext}.
 */
package org.taktbus.engine.spi;
