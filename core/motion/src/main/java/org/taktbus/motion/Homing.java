package org.taktbus.motion;

import org.taktbus.engine.config.Table;

/** How an axis finds its reference point, and which position that point has. Immutable. */
public final class Homing {
    enum Method {
        HERE,
        DRIVE,
        SWITCH
    }

    final Method method;
    final double position;
    final double velocity;

    private Homing(Method method, double position, double velocity) {
        this.method = method;
        this.position = Limits.finite("the home position", position);
        this.velocity = velocity;
    }

    /** Nothing moves: where the axis stands becomes the position. */
    public static Homing here(double position) {
        return new Homing(Method.HERE, position, 0);
    }

    /** The drive searches by its own method and speeds, and its count 0 becomes the position. */
    public static Homing byDrive(double position) {
        return new Homing(Method.DRIVE, position, 0);
    }

    /**
     * Takt drives onto the reference switch at a velocity, whose sign is the direction, and off it again at a tenth of
     * that. Where the switch lets go becomes the position.
     */
    public static Homing toSwitch(double position, double velocity) {
        Limits.positive("the size of the homing velocity", Math.abs(velocity));
        return new Homing(Method.SWITCH, position, velocity);
    }

    @Override
    public String toString() {
        return "homing " + Table.word(method) + " to " + position + (velocity == 0 ? "" : " at " + velocity);
    }
}
