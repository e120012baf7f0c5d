package org.taktbus.cli.soak;

import java.util.List;

/**
 * Something to break and mend.
 *
 * @param nodes those that it must take away; the others must not notice
 */
record Fault(String name, List<Integer> nodes, Runnable cause, Runnable mend) {}
