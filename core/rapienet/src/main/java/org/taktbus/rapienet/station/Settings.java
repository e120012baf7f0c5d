package org.taktbus.rapienet.station;

/**
 * The times of a plan.
 *
 * @param lossCycles how many cycles a PDO may be overdue
 */
public record Settings(long cycleNanos, long lossCycles, long responseNanos) {}
