/** A servo to run motion programs against without hardware. */
package org.taktbus.motion.sim;
