package org.taktbus.motion;

/** How the latest command to an axis stands. Overrides and stream setpoints do not count as commands here. */
public enum Outcome {
    /** It has been carried out, or there has been none. */
    DONE,
    /** It is on its way, or being carried out. */
    BUSY,
    /** It was not taken up, and the axis goes on as before. The network's events say why. */
    REFUSED,
    /** Something else ended it: a fault, a command to another axis of its group, or the close. */
    ABORTED
}
