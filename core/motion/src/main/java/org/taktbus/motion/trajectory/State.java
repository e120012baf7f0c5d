package org.taktbus.motion.trajectory;

/** Position, velocity and acceleration at one moment. */
public final class State {
    public double position;
    public double velocity;
    public double acceleration;

    /** Sets all three. */
    public State set(double p, double v, double a) {
        position = p;
        velocity = v;
        acceleration = a;
        return this;
    }

    /** Copies another. */
    public State set(State other) {
        return set(other.position, other.velocity, other.acceleration);
    }

    /** Moves on under a constant jerk, or back for a negative time. */
    public void advance(double jerk, double time) {
        position += time * (velocity + time * (acceleration / 2 + time * jerk / 6));
        velocity += time * (acceleration + time * jerk / 2);
        acceleration += time * jerk;
    }

    /** The velocity that results from taking the acceleration to zero at once. */
    public double settledVelocity(double jerk) {
        return velocity + acceleration * Math.abs(acceleration) / (2 * jerk);
    }

    /** Whether it stands. */
    public boolean isAtRest() {
        return velocity == 0 && acceleration == 0;
    }

    /** Whether all three are numbers. */
    public boolean isFinite() {
        return Double.isFinite(position) && Double.isFinite(velocity) && Double.isFinite(acceleration);
    }
}
