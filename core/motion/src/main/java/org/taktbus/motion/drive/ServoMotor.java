package org.taktbus.motion.drive;

import org.taktbus.motion.sim.SimulatedServo;

/** A {@link SimulatedServo} in one run: mechanics, control loops and supervision, with no protocol. Cycle thread. */
public final class ServoMotor {
    private static final double PEAK_TORQUE = 3;
    /** Of the critically damped position loop, in radians a second. */
    private static final double BANDWIDTH = 600;
    /** Viscous, in 1/s. It bounds the speed under a constant torque. */
    private static final double FRICTION = 1;

    private static final long SUBSTEP = 125_000;
    private static final long LONGEST_STEP = 100_000_000;
    private static final double SEARCH_SPEED = 50_000;

    private final SimulatedServo servo;
    private final int watchdogCode;
    private final long watchdog;
    private Mode mode = Mode.POSITION;
    private double position;
    private double velocity;
    private double torque;
    private double reference;
    private long countAtZero;
    private long starved;
    private int fault;
    private boolean powered;
    private boolean quickStopping;
    private boolean searchesUp;
    private boolean homed;
    private boolean homingFailed;

    /** A motor at rest, without power, that reports its watchdog with the protocol's own fault code (not 0). */
    public ServoMotor(SimulatedServo servo, int watchdogCode) {
        this.servo = servo;
        this.watchdogCode = watchdogCode;
        this.watchdog = servo.watchdog().toNanos();
        this.countAtZero = servo.initialCount();
    }

    /** Follows a new demand for the time since the last call of this method or of {@link #starve}. */
    public void step(Demand demand, long nanos) {
        starved = 0;
        if (demand.reset) {
            fault = 0;
        }
        supervise();
        quickStopping = powered && (quickStopping || demand.quickStop) && velocity != 0;
        powered = fault == 0 && (quickStopping || (demand.power && !demand.quickStop));
        if (demand.mode != mode) {
            mode = demand.mode;
            searchesUp = isOnHomeSwitch();
            homed = false;
            homingFailed = false;
        }
        double goal = reference;
        if (mode == Mode.POSITION) {
            long near = Math.round(reference);
            goal = (double) (near + (demand.position - (int) (near + countAtZero)));
        }
        move(goal, demand.velocity, demand.torque, nanos);
    }

    /** Lets time pass with no new demand: it holds its last position, or brakes, until the watchdog trips. */
    public void starve(long nanos) {
        starved += nanos;
        if (powered && starved >= watchdog) {
            trip(watchdogCode);
        }
        supervise();
        move(reference, 0, 0, nanos);
    }

    /** Faults for a reason that the protocol has found. The first code is kept. */
    public void trip(int code) {
        if (fault == 0) {
            fault = code;
        }
        powered = false;
    }

    private void supervise() {
        int injected = servo.fault();
        if (injected != 0) {
            trip(injected);
        }
    }

    private void move(double goal, double wantedVelocity, double wantedTorque, long nanos) {
        long time = Math.clamp(nanos, 1, LONGEST_STEP);
        long steps = Math.ceilDiv(time, SUBSTEP);
        double dt = time * 1e-9 / steps;
        double rated = servo.ratedAcceleration();
        double slope = (goal - reference) / (time * 1e-9);
        boolean blocked = servo.isBlocked();
        boolean follows = powered && !quickStopping;
        for (long i = 0; i < steps; i++) {
            double acceleration = !follows
                    ? -velocity / dt
                    : switch (mode) {
                        case POSITION -> BANDWIDTH * (BANDWIDTH * (reference - position) + 2 * (slope - velocity));
                        case VELOCITY -> 2 * BANDWIDTH * (wantedVelocity - velocity);
                        case TORQUE -> wantedTorque * rated - FRICTION * velocity;
                        case HOMING -> 2 * BANDWIDTH * (search() - velocity);
                    };
            torque = Math.clamp(acceleration / rated, -PEAK_TORQUE, PEAK_TORQUE);
            velocity += torque * rated * dt;
            if (blocked || (!follows && Math.abs(velocity) < 1)) {
                velocity = 0;
            }
            position += velocity * dt;
            reference += slope * dt;
        }
        reference = follows && mode == Mode.POSITION ? goal : position;
    }

    /** Runs to the edge of the reference switch, which becomes count 0. */
    private double search() {
        if (!homed && !homingFailed) {
            homed = isOnHomeSwitch() != searchesUp;
            homingFailed =
                    !homed && (searchesUp ? position >= servo.positiveSwitch() : position <= servo.negativeSwitch());
            if (homed) {
                countAtZero = -servo.homeSwitch();
            }
        }
        if (homed || homingFailed) {
            return 0;
        }
        return searchesUp ? SEARCH_SPEED : -SEARCH_SPEED;
    }

    private boolean isOnHomeSwitch() {
        return position <= servo.homeSwitch();
    }

    /** In counts a second. */
    public double velocity() {
        return velocity;
    }

    /** Fills in all of a feedback. */
    public void report(Feedback feedback) {
        feedback.fresh = true;
        feedback.powered = powered;
        feedback.fault = fault != 0;
        feedback.faultCode = fault;
        feedback.mode = mode;
        feedback.position = (int) (Math.round(position) + countAtZero);
        feedback.torque = powered ? torque : 0;
        feedback.positiveLimit = position >= servo.positiveSwitch();
        feedback.negativeLimit = position <= servo.negativeSwitch();
        feedback.homeSwitch = isOnHomeSwitch();
        feedback.homed = homed && Math.abs(velocity) < 1;
        feedback.homingFailed = homingFailed;
    }
}
