/** Axes, groups, cams and trajectories. Start at {@link org.taktbus.motion.Motion}. */
package org.taktbus.motion;
