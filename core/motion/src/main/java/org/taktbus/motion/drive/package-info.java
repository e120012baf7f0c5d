/** The port through which a protocol offers a drive, and the motor behind a simulated one. Not API. */
package org.taktbus.motion.drive;
