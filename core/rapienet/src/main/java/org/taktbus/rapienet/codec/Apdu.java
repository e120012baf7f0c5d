package org.taktbus.rapienet.codec;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.zip.CRC32;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;
import org.taktbus.engine.ValueType;
import org.taktbus.rapienet.model.Pdo;
import org.taktbus.rapienet.service.StatusCode;
import org.taktbus.rapienet.types.TypeIds;

/**
 * The header of an APDU, written and read where it lies. Numbers are little-endian. Reusable.
 *
 * <pre>
 * 0 FAL revision   1 kind   2 service type   3 status   4 AR number   8 session   12 InvokeID or sequence
 * 16 mapping signature   18 body length   20 body
 * </pre>
 */
public final class Apdu {
    public static final int HEADER = 20;
    public static final int REVISION = 1;

    public static final int REQUEST = 0;
    public static final int RESPONSE = 1;
    public static final int UNCONFIRMED = 2;

    public static final int IDENTIFY = 1;
    public static final int STATUS = 2;
    public static final int READ = 3;
    public static final int WRITE = 4;
    public static final int TB_TRANSFER = 5;
    public static final int COS_TRANSFER = 6;

    /** The status of a request, a positive response, and a PDO whose publisher receives what the controller sends it. */
    public static final int OK = 0;

    /** The status of a PDO whose publisher does not. */
    public static final int NOT_RECEIVING = 1;

    /** The status codes from 1. The order is the wire's, whatever becomes of the enum's. */
    private static final List<StatusCode> CODES = List.of(
            StatusCode.UNKNOWN_OBJECT,
            StatusCode.WRONG_TYPE,
            StatusCode.OUT_OF_RANGE,
            StatusCode.ACCESS_DENIED,
            StatusCode.OBJECT_MAPPED,
            StatusCode.TOO_LARGE,
            StatusCode.UNSUPPORTED_SERVICE,
            StatusCode.QUEUE_FULL,
            StatusCode.REJECTED);

    public int kind;
    public int service;
    public int status;
    public int relationship;
    public int session;
    public int sequence;
    public int signature;
    public int length;

    /** The AR number of a device's TPDO. Channel 0 is the sign of life of a device that has none. */
    public static int transmitChannel(int device, int channel) {
        return device << Byte.SIZE | channel;
    }

    /** The AR number of a PDO that the controller publishes for a device. */
    public static int controllerChannel(int device, int channel) {
        return 0x1_0000 | transmitChannel(device, channel);
    }

    /** The AR number of a dedicated relationship. */
    public static int dedicated(int number) {
        return 0x2_0000 | number;
    }

    /** The AR number of the PTC-AR from the controller to a device. */
    public static int management(int device) {
        return 0x3_0000 | device;
    }

    /** An AR number in words. */
    public static String relationshipName(int number) {
        int device = number >>> Byte.SIZE & 0xFF;
        return switch (number >>> Short.SIZE) {
            case 0 -> "channel " + (number & 0xFF) + " of node " + device;
            case 1 -> "channel " + (number & 0xFF) + " for node " + device;
            case 2 -> "relationship " + (number & 0xFFFF);
            case 3 -> "management";
            default -> "AR " + Integer.toUnsignedString(number);
        };
    }

    /** A service type in the standard's words. */
    public static String serviceName(int service) {
        return switch (service) {
            case IDENTIFY -> "Identify";
            case STATUS -> "Status";
            case READ -> "Read";
            case WRITE -> "Write";
            case TB_TRANSFER -> "TB-transfer";
            case COS_TRANSFER -> "COS-transfer";
            default -> "AR send";
        };
    }

    /** The status octet of a negative response; {@link #OK} for null. */
    public static int statusOf(@Nullable StatusCode code) {
        return code == null ? OK : CODES.indexOf(code) + 1;
    }

    /** What a response's status means; null if it is positive. A code from a later release reads as a rejection. */
    public @Nullable StatusCode statusCode() {
        return status == OK ? null : status <= CODES.size() ? CODES.get(status - 1) : StatusCode.REJECTED;
    }

    /** What both ends of a PDO must agree on: the low half of the CRC-32 of its interval and its members' types and sizes. */
    public static int signature(int interval, List<ValueType> entries) {
        ByteBuffer words =
                ByteBuffer.allocate(Integer.BYTES * (Pdo.MAX_SIZE + 1)).order(LITTLE_ENDIAN);
        words.putInt(interval);
        entries.stream()
                .flatMap(ValueType::leaves)
                .forEach(leaf -> words.putShort((short) TypeIds.of(leaf.type().dataType()))
                        .putShort((short) leaf.type().size()));
        CRC32 crc = new CRC32();
        crc.update(words.flip());
        return (int) crc.getValue() & 0xFFFF;
    }

    /** Writes the header. */
    public void encode(MutableDirectBuffer buffer, int at) {
        buffer.putInt(at, REVISION | kind << 8 | service << 16 | status << 24, LITTLE_ENDIAN);
        buffer.putInt(at + 4, relationship, LITTLE_ENDIAN);
        buffer.putInt(at + 8, session, LITTLE_ENDIAN);
        buffer.putInt(at + 12, sequence, LITTLE_ENDIAN);
        buffer.putInt(at + 16, signature | length << 16, LITTLE_ENDIAN);
    }

    /** Reads the header of an APDU of so many octets, and tells whether it is well formed. */
    public boolean decode(DirectBuffer buffer, int at, int octets) {
        if (octets < HEADER) {
            return false;
        }
        int first = buffer.getInt(at, LITTLE_ENDIAN);
        int last = buffer.getInt(at + 16, LITTLE_ENDIAN);
        kind = first >>> 8 & 0xFF;
        service = first >>> 16 & 0xFF;
        status = first >>> 24;
        relationship = buffer.getInt(at + 4, LITTLE_ENDIAN);
        session = buffer.getInt(at + 8, LITTLE_ENDIAN);
        sequence = buffer.getInt(at + 12, LITTLE_ENDIAN);
        signature = last & 0xFFFF;
        length = last >>> 16;
        return (first & 0xFF) == REVISION && kind <= UNCONFIRMED && length == octets - HEADER && length <= Pdo.MAX_SIZE;
    }
}
