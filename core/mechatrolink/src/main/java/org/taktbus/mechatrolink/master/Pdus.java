package org.taktbus.mechatrolink.master;

import java.util.Objects;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.mechatrolink.description.Description;
import org.taktbus.mechatrolink.description.ObjectName;
import org.taktbus.mechatrolink.description.Profile;
import org.taktbus.mechatrolink.pdu.Code;
import org.taktbus.mechatrolink.pdu.Common;
import org.taktbus.mechatrolink.pdu.Octets;
import org.taktbus.mechatrolink.pdu.Part;
import org.taktbus.mechatrolink.pdu.Servo;

/** Builds whole asynchronous commands for one slave, off the cycle. */
final class Pdus {
    private final Description slave;

    Pdus(Description slave) {
        this.slave = slave;
    }

    UnsafeBuffer blank() {
        return new UnsafeBuffer(new byte[slave.format().size()]);
    }

    /** The sub-command where there is one, since it leaves the cyclic data alone. */
    Part aside() {
        return Objects.requireNonNullElse(slave.format().sub(), slave.format().main());
    }

    UnsafeBuffer code(int code) {
        UnsafeBuffer pdu = blank();
        Octets.put8(pdu, 0, code);
        return pdu;
    }

    UnsafeBuffer mode(Part part, int code, int mode) {
        UnsafeBuffer pdu = blank();
        Common.putMode(part, pdu, 0, code, mode);
        return pdu;
    }

    UnsafeBuffer servo(int code) {
        UnsafeBuffer pdu = blank();
        Servo.put(pdu, 0, code, slave.servoSettings().control());
        return pdu;
    }

    UnsafeBuffer idRead(int id, int offset, int size) {
        UnsafeBuffer pdu = blank();
        Common.putIdRead(slave.format().main(), pdu, 0, id, offset, size);
        return pdu;
    }

    /** Where a parameter's value lies: a servo has commands of its own for them. */
    int value(Part part) {
        return slave.profile() == Profile.SERVO ? Servo.parameterValue(part) : part.value();
    }

    /** Reads a parameter, or writes it if there is a value. */
    UnsafeBuffer parameter(Part part, ObjectName.Area area, int number, int size, byte @Nullable [] value) {
        boolean servo = slave.profile() == Profile.SERVO;
        boolean stored = area == ObjectName.Area.STORED_PARAMETER;
        boolean common = area == ObjectName.Area.COMMON_PARAMETER;
        if (servo ? stored : common) {
            throw new ConfigurationException(
                    servo
                            ? "a servo has no stored-parameter: write parameters, and store them with CONFIG mode 1"
                            : "only a servo has common parameters");
        }
        int room = servo ? part.end() - value(part) : part.valueRoom();
        if (size > room) {
            throw new ConfigurationException(
                    "this node's PDU holds a parameter of up to " + room + " octets, not " + size);
        }
        UnsafeBuffer pdu = blank();
        if (servo) {
            Servo.putParameter(
                    part,
                    pdu,
                    0,
                    value == null ? Servo.SVPRM_RD : Servo.SVPRM_WR,
                    number,
                    size,
                    common ? Servo.COMMON_PARAMETERS : Servo.DEVICE_PARAMETERS);
        } else {
            int read = stored ? Code.PPRM_RD : Code.PRM_RD;
            int write = stored ? Code.PPRM_WR : Code.PRM_WR;
            Common.putParameter(part, pdu, 0, value == null ? read : write, number, size);
        }
        if (value != null) {
            pdu.putBytes(value(part), value);
        }
        return pdu;
    }
}
