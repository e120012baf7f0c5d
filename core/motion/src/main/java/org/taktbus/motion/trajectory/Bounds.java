package org.taktbus.motion.trajectory;

/** The greatest velocity, acceleration and jerk of a plan, the same in both directions. */
public final class Bounds {
    public double velocity;
    public double acceleration;
    public double jerk;

    /** Sets all three. */
    public Bounds set(double v, double a, double j) {
        velocity = v;
        acceleration = a;
        jerk = j;
        return this;
    }

    /** Copies another. */
    public Bounds set(Bounds other) {
        return set(other.velocity, other.acceleration, other.jerk);
    }

    /** Lowers each to at most the given one. */
    public Bounds lower(double v, double a, double j) {
        return set(Math.min(velocity, v), Math.min(acceleration, a), Math.min(jerk, j));
    }

    /** Multiplies all three. */
    public Bounds scale(double factor) {
        return set(velocity * factor, acceleration * factor, jerk * factor);
    }
}
