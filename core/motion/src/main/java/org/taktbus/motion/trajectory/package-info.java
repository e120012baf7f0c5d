/** The jerk-limited generator, on plain numbers. Not API. */
package org.taktbus.motion.trajectory;
