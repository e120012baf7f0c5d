package org.taktbus.motion;

import org.taktbus.motion.trajectory.State;

/**
 * The buffer of streamed positions. They are the control points of a cubic B-spline, whose velocity, acceleration and
 * jerk are within any limits that their differences are within. That gives an exact state to brake from at any moment.
 */
final class SetpointStream {
    static final int CAPACITY = 4096;

    private final double[] points = new double[CAPACITY];
    private final AxisOptions options;
    private final double period;
    private int head;
    private int size;
    private double previous;
    private double current;

    SetpointStream(AxisOptions options, double period) {
        this.options = options;
        this.period = period;
    }

    int size() {
        return size;
    }

    boolean add(double position) {
        if (size == CAPACITY || !(Math.abs(position) <= Limits.MOST)) {
            return false;
        }
        points[(head + size++) % CAPACITY] = position;
        return true;
    }

    void clear() {
        size = 0;
    }

    void start(double position) {
        previous = position;
        current = position;
    }

    /** Gives the next state. With nothing buffered the last point is repeated, which is how a stream comes to rest. */
    void next(State state) {
        double coming = current;
        if (size > 0) {
            coming = points[head];
            if (options.turn > 0) {
                coming += options.turn * Math.rint((current - coming) / options.turn);
            }
            head = (head + 1) % CAPACITY;
            size--;
        }
        double bend = (coming - current) - (current - previous);
        state.set(current + bend / 6, (coming - previous) / (2 * period), bend / (period * period));
        previous = current;
        current = coming;
    }
}
