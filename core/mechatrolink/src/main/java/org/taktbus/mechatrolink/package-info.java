/** Where a Type 24 (MECHATROLINK) program starts: the builders of a master, of slaves and of a monitor. */
package org.taktbus.mechatrolink;
