package org.taktbus.motion;

/** Why an axis is in {@link AxisState#ERROR_STOP}. The first cause is kept. Later releases may add causes. */
public enum AxisFault {
    /** It has no fault. */
    NONE("no fault"),
    /** Its node was lost, or its feedback stayed away. */
    DRIVE_LOST("the drive has dropped out"),
    /** The drive reports a fault; see {@link Axis#faultCode}. */
    DRIVE_FAULT("the drive reports a fault"),
    /** The drive switched off unasked, or did not switch on. */
    NO_POWER("the drive is not under power although it should be: check its supply and its enable inputs"),
    /** The position was too far from the setpoint. */
    FOLLOWING_ERROR("the following error has passed its limit: look for a jam, or lower the limits"),
    /** The motion would have passed a software travel limit. */
    TRAVEL_LIMIT("the motion would have passed a travel limit"),
    /** It moved against a pressed limit switch. */
    LIMIT_SWITCH("a limit switch is pressed: move away from it"),
    /** A master, stream or torque asked for more than the limits allow. */
    OVER_LIMITS("its master, stream or torque asked for more than its velocity, acceleration or jerk limit"),
    /** The stream ended in mid-motion. */
    STREAM_DRY("its stream of setpoints ran dry in mid-motion"),
    /** A setpoint could not be added to the stream. */
    STREAM_BROKEN("a setpoint was not a number, or did not fit into the stream's buffer"),
    /** The search for the reference point failed. */
    HOMING_FAILED("homing has failed"),
    /** The generator found no move. */
    PLANNING_FAILED("no move could be planned"),
    /** Another axis of its group has a fault. */
    GROUP("another axis of its group has a fault"),
    /** Its master has a fault, or has no setpoints to follow. */
    MASTER("its master has a fault, or is no longer under position control"),
    /** The network stopped everything: a lost node, a failed handler, or an attached program that went away. */
    HALTED("the network was halted by a lost node, a failed handler or the loss of the attached program");

    final String text;

    AxisFault(String text) {
        this.text = text;
    }
}
