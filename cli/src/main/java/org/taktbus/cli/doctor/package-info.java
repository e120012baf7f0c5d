/** {@code takt doctor}: what the host offers to a cycle, and how to mend what it lacks. */
package org.taktbus.cli.doctor;
