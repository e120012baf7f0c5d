package org.taktbus.motion;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.taktbus.engine.ConfigurationException;

/**
 * The greatest velocity, acceleration and jerk, in the axis's unit and seconds, the same in both directions. Each lies
 * from 10<sup>-12</sup> to 10<sup>15</sup>. Immutable; make them outside the cycle.
 *
 * {@snippet :
 * Limits limits = Limits.velocity(0.5).acceleration(4).jerk(80);
 * }
 */
public final class Limits {
    static final double LEAST = 1e-12;
    static final double MOST = 1e15;

    /** Limits that still lack their acceleration. */
    public static final class WithVelocity {
        private final double velocity;

        private WithVelocity(double velocity) {
            this.velocity = velocity;
        }

        /** Adds the acceleration, which is also the deceleration. */
        public WithAcceleration acceleration(double acceleration) {
            return new WithAcceleration(velocity, positive("the acceleration limit", acceleration));
        }
    }

    /** Limits that still lack their jerk. */
    public static final class WithAcceleration {
        private final double velocity;
        private final double acceleration;

        private WithAcceleration(double velocity, double acceleration) {
            this.velocity = velocity;
            this.acceleration = acceleration;
        }

        /** Adds the jerk. */
        public Limits jerk(double jerk) {
            return new Limits(velocity, acceleration, positive("the jerk limit", jerk));
        }
    }

    /** Lowers no limit of any axis. */
    static final Limits NONE = new Limits(MOST, MOST, MOST);

    private final double velocity;
    private final double acceleration;
    private final double jerk;

    private Limits(double velocity, double acceleration, double jerk) {
        this.velocity = velocity;
        this.acceleration = acceleration;
        this.jerk = jerk;
    }

    /**
     * Starts with the velocity.
     *
     * @throws ConfigurationException here and in the later steps, for a number that is out of range or none
     */
    public static WithVelocity velocity(double velocity) {
        return new WithVelocity(positive("the velocity limit", velocity));
    }

    static boolean isInRange(double value) {
        return value >= LEAST && value <= MOST;
    }

    static double positive(String what, double value) {
        if (!isInRange(value)) {
            throw new ConfigurationException(what + " must be above zero (from 1e-12 to 1e15), not " + value);
        }
        return value;
    }

    static double finite(String what, double value) {
        if (!(Math.abs(value) <= MOST)) {
            throw new ConfigurationException(what + " must be a number from -1e15 to 1e15, not " + value);
        }
        return value;
    }

    /** In units a second. */
    public double maxVelocity() {
        return velocity;
    }

    /** In units a second squared. */
    public double maxAcceleration() {
        return acceleration;
    }

    /** In units a second cubed. */
    public double maxJerk() {
        return jerk;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Limits that
                && velocity == that.velocity
                && acceleration == that.acceleration
                && jerk == that.jerk;
    }

    @Override
    public int hashCode() {
        return Objects.hash(velocity, acceleration, jerk);
    }

    @Override
    public String toString() {
        return "velocity " + velocity + ", acceleration " + acceleration + ", jerk " + jerk;
    }
}
