/** The C1 master: its connections, their boot and recovery, and the profiles' cyclic commands. */
package org.taktbus.mechatrolink.master;
