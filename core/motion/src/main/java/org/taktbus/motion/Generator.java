package org.taktbus.motion;

import org.jspecify.annotations.Nullable;
import org.taktbus.motion.trajectory.Bounds;
import org.taktbus.motion.trajectory.Planner;
import org.taktbus.motion.trajectory.Profile;
import org.taktbus.motion.trajectory.State;

/** The setpoints of one axis, cycle by cycle, from whatever it is following. Commands set the goal; a step plans. */
final class Generator {
    enum Source {
        REST,
        POSITION,
        VELOCITY,
        BRAKE,
        /** Matching the velocity of a master, before it is coupled. */
        ENGAGING,
        COUPLED,
        STREAM
    }

    final State state = new State();
    final Envelope envelope;
    final SetpointStream stream;

    private final Planner planner = new Planner();
    private final Profile profile = new Profile();
    private final State next = new State();
    private final State led = new State();
    /** Those of the current move: the axis's own, or lower. */
    private final Bounds bounds = new Bounds();

    /** Those to brake with: the axis's own, or its share of what the axes of a line can do together. */
    private final Bounds braking = new Bounds();

    private final Bounds overridden = new Bounds();
    private final double period;
    private Source source = Source.REST;
    private double goal;
    private double override = 1;
    private boolean planned;
    private boolean planFailed;
    private long steps;
    private State master = state;
    private @Nullable CamTable cam;
    private double ratio;
    private double offset;

    Generator(AxisOptions options, double period) {
        this.period = period;
        envelope = new Envelope(options, period);
        stream = new SetpointStream(options, period);
        bounds.set(envelope.bounds);
    }

    Source source() {
        return source;
    }

    boolean isAtRest() {
        return source == Source.REST;
    }

    /** Where the current move ends, or the setpoint if it has no end. */
    double target() {
        return source == Source.POSITION ? goal : state.position;
    }

    /** Whether what was asked for has been reached: rest, a velocity, or the coupling. */
    boolean hasArrived() {
        return source == Source.REST
                || source == Source.COUPLED
                || (source == Source.VELOCITY && planned && steps * period >= profile.duration());
    }

    /** Takes a position as it is, while the drive does not follow setpoints. */
    void place(double position) {
        state.set(position, 0, 0);
        source = Source.REST;
    }

    /** Takes over a motion that was not of its making, and brakes it. */
    void catchUp(double position, double velocity) {
        state.set(position, velocity, 0);
        begin(Source.BRAKE, 0, envelope.bounds);
    }

    void moveTo(double position, Bounds limits) {
        begin(Source.POSITION, position, limits);
    }

    void moveAt(double velocity, Bounds limits) {
        begin(Source.VELOCITY, velocity, limits);
    }

    /** A move whose limits, and those to brake with, are in proportion to those of the other axes on a line. */
    void moveOnLine(double position, Bounds limits, Bounds stopping) {
        moveTo(position, limits);
        braking.set(stopping);
    }

    void brake() {
        stream.clear();
        if (source != Source.REST && source != Source.BRAKE) {
            begin(Source.BRAKE, 0, braking);
        }
    }

    void couple(State masterState, @Nullable CamTable table, double factor) {
        master = masterState;
        cam = table;
        ratio = factor;
        begin(Source.ENGAGING, 0, envelope.bounds);
        lead();
        lockIfMatched();
    }

    void startStream() {
        stream.start(state.position);
        begin(Source.STREAM, 0, envelope.bounds);
    }

    private void begin(Source kind, double value, Bounds limits) {
        if (source == Source.STREAM) {
            stream.clear();
        }
        source = kind;
        goal = value;
        bounds.set(limits);
        braking.set(envelope.bounds);
        planned = false;
    }

    /** Tells whether that has changed anything. */
    boolean setOverride(double factor) {
        boolean changed = factor != override;
        override = factor;
        planned &= !changed;
        return changed;
    }

    /** Plans the move afresh, to take at least a time, and tells how long it takes. */
    double plan(double leastDuration) {
        // Gentle limits give way to the axis's own where the motion under way would otherwise overshoot those.
        if (!state.isAtRest()
                && !(envelope.keepsVelocity(state, bounds) && envelope.keepsTravel(state, state, bounds))) {
            bounds.set(bounds.velocity, envelope.bounds.acceleration, envelope.bounds.jerk);
        }
        overridden.set(bounds.velocity * override, bounds.acceleration, bounds.jerk);
        planFailed = false;
        if (source != Source.POSITION || override == 0) {
            planner.toVelocity(state, source == Source.VELOCITY ? goal * override : 0, bounds, profile);
        } else if (leastDuration > 0) {
            planFailed = !planner.toRestIn(leastDuration, state, goal, overridden, profile);
        } else {
            planFailed = !planner.toRest(state, goal, overridden, profile);
        }
        planned = true;
        steps = 0;
        return profile.duration();
    }

    /** Moves on by one cycle. If the next setpoint would break a limit it brakes instead, and tells why. */
    AxisFault step() {
        if (source == Source.REST) {
            return AxisFault.NONE;
        }
        AxisFault fault = propose();
        if (fault == AxisFault.NONE && source != Source.BRAKE && !envelope.keepsTravel(state, next, envelope.bounds)) {
            fault = AxisFault.TRAVEL_LIMIT;
        }
        if (fault != AxisFault.NONE) {
            begin(Source.BRAKE, 0, envelope.bounds);
            followProfile();
        }
        state.set(next);
        if (source == Source.ENGAGING) {
            lockIfMatched();
        } else if (hasEnded()) {
            source = Source.REST;
        }
        return fault;
    }

    private AxisFault propose() {
        if (source == Source.STREAM) {
            boolean dry = stream.size() == 0;
            stream.next(next);
            return envelope.isReachable(state, next)
                    ? AxisFault.NONE
                    : dry ? AxisFault.STREAM_DRY : AxisFault.OVER_LIMITS;
        }
        if (source == Source.COUPLED) {
            lead();
            next.set(led.position + offset, led.velocity, led.acceleration);
            return envelope.isReachable(state, next) ? AxisFault.NONE : AxisFault.OVER_LIMITS;
        }
        if (source == Source.ENGAGING) {
            lead();
            if (!(Math.abs(led.velocity) <= bounds.velocity)) {
                return AxisFault.OVER_LIMITS;
            }
            planner.toVelocity(state, led.velocity, bounds, profile);
            profile.sample(period, next);
            return AxisFault.NONE;
        }
        followProfile();
        return planFailed ? AxisFault.PLANNING_FAILED : AxisFault.NONE;
    }

    private void followProfile() {
        if (!planned) {
            plan(0);
        }
        profile.sample(++steps * period, next);
    }

    private boolean hasEnded() {
        if (source == Source.STREAM) {
            return stream.size() == 0 && state.isAtRest();
        }
        return (source == Source.BRAKE || (source == Source.POSITION && override > 0))
                && steps * period >= profile.duration();
    }

    private void lead() {
        led.set(master);
        if (cam != null) {
            cam.transform(led);
        }
        led.set(led.position * ratio, led.velocity * ratio, led.acceleration * ratio);
    }

    private void lockIfMatched() {
        double margin = 1e-7 * bounds.jerk * period;
        if (Math.abs(led.acceleration - state.acceleration) <= margin
                && Math.abs(led.velocity - state.velocity) <= margin * period) {
            offset = state.position - led.position;
            source = Source.COUPLED;
        }
    }
}
