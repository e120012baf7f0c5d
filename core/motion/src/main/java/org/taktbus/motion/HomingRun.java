package org.taktbus.motion;

import org.taktbus.motion.drive.Feedback;
import org.taktbus.motion.drive.Mode;

/** The search of one axis for its reference point. */
final class HomingRun {
    private static final double CREEP = 0.1;

    private enum Step {
        IDLE,
        IN_DRIVE,
        ONTO_SWITCH,
        OFF_SWITCH,
        BRAKING
    }

    private final DriveLink drive;
    private final Generator generator;
    private Step step = Step.IDLE;
    private double edge;

    HomingRun(DriveLink drive, Generator generator) {
        this.drive = drive;
        this.generator = generator;
    }

    boolean isActive() {
        return step != Step.IDLE;
    }

    boolean isInDrive() {
        return step == Step.IN_DRIVE;
    }

    void start(Homing homing) {
        if (homing.method == Homing.Method.DRIVE) {
            step = Step.IN_DRIVE;
        } else if (homing.method == Homing.Method.HERE) {
            edge = generator.state.position;
            step = Step.BRAKING;
        } else {
            generator.moveAt(homing.velocity, generator.envelope.bounds);
            step = Step.ONTO_SWITCH;
        }
    }

    void cancel() {
        step = Step.IDLE;
    }

    /** Takes in fresh feedback; gives {@code BUSY}, {@code DONE} or {@code FAULTED}. */
    Verdict advance(Homing homing) {
        Feedback feedback = drive.feedback;
        if (step == Step.IN_DRIVE && feedback.mode == Mode.HOMING) {
            if (feedback.homingFailed) {
                return Verdict.FAULTED;
            }
            if (feedback.homed) {
                drive.referenceCounter(homing.position);
                return end(drive.position);
            }
        } else if (step == Step.ONTO_SWITCH && feedback.homeSwitch) {
            generator.moveAt(-CREEP * homing.velocity, generator.envelope.bounds);
            step = Step.OFF_SWITCH;
        } else if (step == Step.OFF_SWITCH && !feedback.homeSwitch && drive.velocity * homing.velocity <= 0) {
            edge = drive.position;
            generator.brake();
            step = Step.BRAKING;
        } else if (step == Step.BRAKING && generator.isAtRest()) {
            drive.shift(homing.position - edge);
            return end(homing.position + (generator.state.position - edge));
        }
        return Verdict.BUSY;
    }

    private Verdict end(double position) {
        generator.place(position);
        drive.settle(position);
        step = Step.IDLE;
        return Verdict.DONE;
    }
}
