package org.taktbus.motion;

/** How the other axes of a group stop when one of them has a fault. Neither is a functional-safety stop. */
public enum GroupStop {
    /** They brake within their limits, on the line if they are on one, and hold their position under power. */
    RAMP,
    /** Their drives brake on their own quick-stop ramps and switch off. */
    QUICK_STOP
}
