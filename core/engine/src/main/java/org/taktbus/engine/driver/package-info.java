/** Who gives a run its time and its thread: the operating system, or a simulation. */
package org.taktbus.engine.driver;
