package org.taktbus.motion;

import java.util.SplittableRandom;

/** A start, a target and limits for the generator. */
record Problem(
        double position, double velocity, double acceleration, double target, double targetVelocity, Limits limits) {
    /** Numbers of everyday size, with the zeros and the values on a limit that real moves have. */
    static Problem ordinary(SplittableRandom random) {
        return within(random, limits(random, -1, 1.2), 4 * random.nextGaussian(), 4 * random.nextGaussian());
    }

    /** Limits up to nine orders of magnitude apart, and moves down to a picometre. */
    static Problem extreme(SplittableRandom random) {
        double position = random.nextBoolean() ? 0 : random.nextGaussian();
        return within(
                random, limits(random, -3, 6), position, position + random.nextGaussian() * power(random, -12, 3));
    }

    /** A start that is likely to be too fast or to accelerate too hard. */
    static Problem outside(SplittableRandom random) {
        Problem base = ordinary(random);
        return new Problem(
                base.position,
                2 * random.nextGaussian() * base.limits.maxVelocity(),
                2 * random.nextGaussian() * base.limits.maxAcceleration(),
                base.target,
                base.targetVelocity,
                base.limits);
    }

    private static Problem within(SplittableRandom random, Limits limits, double position, double target) {
        // Stopping from the start must not take so long a way that a double could not hold the target to 1e-8.
        double fastest = Math.min(
                limits.maxVelocity(),
                Math.min(Math.sqrt(1e3 * limits.maxAcceleration()), Math.cbrt(1e6 * limits.maxJerk())));
        double velocity = share(random) * fastest;
        double side = share(random);
        double room = fastest - Math.signum(side) * velocity;
        double acceleration = side * Math.min(limits.maxAcceleration(), Math.sqrt(2 * limits.maxJerk() * room));
        return new Problem(position, velocity, acceleration, target, share(random) * fastest, limits);
    }

    private static double share(SplittableRandom random) {
        return switch (random.nextInt(8)) {
            case 0, 1 -> 0;
            case 2 -> random.nextBoolean() ? 1 : -1;
            default -> random.nextDouble(-1, 1);
        };
    }

    private static Limits limits(SplittableRandom random, double low, double high) {
        return Limits.velocity(power(random, low, high))
                .acceleration(power(random, low, high))
                .jerk(power(random, low, high));
    }

    private static double power(SplittableRandom random, double low, double high) {
        return Math.pow(10, random.nextDouble(low, high));
    }

    Trajectory plan() {
        Trajectory trajectory = new Trajectory();
        if (!trajectory.plan(position, velocity, acceleration, target, targetVelocity, limits)) {
            throw new AssertionError("no plan for " + this);
        }
        return trajectory;
    }

    Problem from(Trajectory trajectory, double time) {
        return new Problem(
                trajectory.position(time),
                trajectory.velocity(time),
                trajectory.acceleration(time),
                target,
                targetVelocity,
                limits);
    }

    Problem fromZero() {
        return new Problem(0, velocity, acceleration, target - position, targetVelocity, limits);
    }
}
