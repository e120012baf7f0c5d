package org.taktbus.powerlink.frame;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.taktbus.engine.wire.Integers;

/** ASnd service 1 (IEC 61158-6-13, 4.4.1). The feature bits are those of real devices where the standard differs. */
public final class IdentResponse {
    public static final int LENGTH = 176;
    public static final int HOST_NAME = 96;
    public static final int HOST_NAME_SIZE = 32;
    public static final int VENDOR_DATA = 128;
    public static final int VENDOR_DATA_SIZE = 48;

    public static final int ISOCHRONOUS = 1;
    public static final int SDO_BY_UDP = 1 << 1;
    public static final int SDO_BY_ASND = 1 << 2;
    public static final int NMT_INFO = 1 << 4;
    public static final int EXTENDED_NMT = 1 << 5;
    public static final int DYNAMIC_MAPPING = 1 << 6;
    public static final int CONFIGURATION_MANAGER = 1 << 8;
    public static final int MULTIPLEXED = 1 << 9;
    public static final int NODE_ID_BY_SOFTWARE = 1 << 10;
    public static final int MN_BASIC_ETHERNET = 1 << 11;
    public static final int SDO_ALL_BY_INDEX = 1 << 14;
    public static final int SDO_MULTIPLE = 1 << 15;
    public static final int CHAINING = 1 << 18;

    /** The numbers, with their offset in the frame and their size. */
    public enum Field {
        VERSION(22, 1),
        FEATURES(24, 4),
        MTU(28, 2),
        POLL_IN_SIZE(30, 2),
        POLL_OUT_SIZE(32, 2),
        RESPONSE_NANOS(34, 4),
        DEVICE_TYPE(40, 4),
        VENDOR_ID(44, 4),
        PRODUCT_CODE(48, 4),
        REVISION(52, 4),
        SERIAL_NUMBER(56, 4),
        VENDOR_EXTENSION(60, 8),
        CONFIGURATION_DATE(68, 4),
        CONFIGURATION_TIME(72, 4),
        SOFTWARE_DATE(76, 4),
        SOFTWARE_TIME(80, 4),
        IP_ADDRESS(84, 4),
        SUBNET_MASK(88, 4),
        GATEWAY(92, 4);

        private final int offset;
        private final int size;

        Field(int offset, int size) {
            this.offset = offset;
            this.size = size;
        }
    }

    private IdentResponse() {}

    /** Writes an IdentResponse whose fields, but for the version, are zero. */
    public static int put(MutableDirectBuffer buffer, int frame, long mac, int node, int state, int request) {
        Asnd.putReport(buffer, frame, mac, Frame.octets(node, Asnd.IDENT, 0, request), state, LENGTH);
        set(buffer, frame, Field.VERSION, Frame.VERSION);
        return LENGTH;
    }

    /** Sets a field. */
    public static void set(MutableDirectBuffer buffer, int frame, Field field, long value) {
        Integers.put(buffer, frame + field.offset, field.size, value);
    }

    /** A field, without a sign. */
    public static long get(DirectBuffer buffer, int frame, Field field) {
        return Integers.getUnsigned(buffer, frame + field.offset, field.size);
    }
}
