/** Slaves, monitors and the C2 master: all who follow the C1 master's cycle. */
package org.taktbus.mechatrolink.slave;
