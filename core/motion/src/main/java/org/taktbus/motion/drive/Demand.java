package org.taktbus.motion.drive;

/** What the controller wants of a drive in one cycle. All fields are levels: the port makes the edges. */
public final class Demand {
    /** Whether the drive should be under power and follow. */
    public boolean power;
    /** Whether a fault should be acknowledged. The port keeps trying while this is set. */
    public boolean reset;
    /** Whether the drive should brake on its own ramp and then switch off. A port without one switches off. */
    public boolean quickStop;
    /** Which of the setpoints counts. The others are kept sensible, so that a change of mode does not jump. */
    public Mode mode = Mode.POSITION;
    /** In counts; it wraps. */
    public int position;
    /** In counts a second. */
    public double velocity;
    /** As a fraction of the rated torque. */
    public double torque;
}
