package org.taktbus.motion.drive;

/** What a drive reports in one cycle. */
public final class Feedback {
    /** Whether the rest is of this cycle. While it is not, the port leaves the other fields as they are. */
    public boolean fresh;
    /** Whether the drive is under power and follows. */
    public boolean powered;
    /** Whether it has a fault that needs a reset. */
    public boolean fault;
    /** The protocol's code for the fault; 0 if it is not known. */
    public int faultCode;
    /** The mode that the drive has confirmed. */
    public Mode mode = Mode.POSITION;
    /** In counts; it wraps. */
    public int position;
    /** As a fraction of the rated torque; 0 if the drive does not tell. */
    public double torque;
    /** Whether the switch at the positive end of travel is pressed. */
    public boolean positiveLimit;
    /** Whether the switch at the negative end of travel is pressed. */
    public boolean negativeLimit;
    /** Whether the reference switch is pressed. */
    public boolean homeSwitch;
    /** In {@link Mode#HOMING}: the search that was last started has ended, and the drive stands. */
    public boolean homed;
    /** In {@link Mode#HOMING}: the search has failed. */
    public boolean homingFailed;
}
