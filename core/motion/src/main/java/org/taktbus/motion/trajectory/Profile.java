package org.taktbus.motion.trajectory;

/** A motion as segments of constant jerk. After the last it goes on at its final velocity. */
public final class Profile {
    /** Three to get back within the limits, and up to eight for the move. */
    private static final int SEGMENTS = 11;

    private final State[] knots = new State[SEGMENTS + 1];
    private final double[] jerks = new double[SEGMENTS];
    private final double[] lengths = new double[SEGMENTS];
    private final double[] starts = new double[SEGMENTS + 1];
    private final State probe = new State();
    private int count;

    /** At rest at zero. */
    public Profile() {
        for (int i = 0; i < knots.length; i++) {
            knots[i] = new State();
        }
    }

    /** In seconds. */
    public double duration() {
        return starts[count];
    }

    /** The state at the end. */
    public State end() {
        return knots[count];
    }

    /** Gives the state at a time from the start. */
    public void sample(double time, State result) {
        if (time >= duration()) {
            result.set(end()).advance(0, time - duration());
            return;
        }
        int i = 0;
        while (time >= starts[i + 1]) {
            i++;
        }
        // From the nearer knot, and in the last segment from the target, so that rounding shrinks as that comes close.
        double since = Math.clamp(time - starts[i], 0, lengths[i]);
        if (since <= lengths[i] / 2 && (i == 0 || i < count - 1)) {
            result.set(knots[i]).advance(jerks[i], since);
        } else {
            result.set(knots[i + 1]).advance(jerks[i], since - lengths[i]);
        }
    }

    /** The farthest position up to the end, in a direction of 1 or -1. */
    public double reach(int direction) {
        double farthest = direction * end().position;
        for (int i = 0; i < count; i++) {
            State knot = knots[i];
            farthest = Math.max(farthest, direction * knot.position);
            double root = Math.sqrt(knot.acceleration * knot.acceleration - 2 * jerks[i] * knot.velocity);
            double q = -(knot.acceleration + Math.copySign(root, knot.acceleration));
            farthest = Math.max(farthest, direction * positionWithin(i, q / jerks[i]));
            farthest = Math.max(farthest, direction * positionWithin(i, 2 * knot.velocity / q));
        }
        return direction * farthest;
    }

    private double positionWithin(int segment, double time) {
        probe.set(knots[segment]);
        if (time > 0 && time < lengths[segment]) {
            probe.advance(jerks[segment], time);
        }
        return probe.position;
    }

    void begin(State start) {
        count = 0;
        knots[0].set(start);
    }

    boolean endsWith(double jerk) {
        return count > 0 && jerks[count - 1] == jerk;
    }

    int segments() {
        return count;
    }

    /** The final acceleration is given, since a residue of rounding would grow over a long cruise. */
    void append(double jerk, double length, double finalAcceleration) {
        if (length > 0) {
            jerks[count] = jerk;
            lengths[count] = length;
            starts[count + 1] = starts[count] + length;
            knots[count + 1].set(knots[count]).advance(jerk, length);
            count++;
            end().acceleration = finalAcceleration;
        }
    }

    /** Puts the end exactly on a target, and works the knots after a segment's start back from there. */
    void anchor(int firstSegment, double position, double velocity) {
        end().set(position, velocity, 0);
        for (int i = count - 1; i >= Math.max(firstSegment, 1); i--) {
            double acceleration = knots[i].acceleration;
            knots[i].set(knots[i + 1]).advance(jerks[i], -lengths[i]);
            knots[i].acceleration = acceleration;
        }
    }
}
