package org.taktbus.powerlink.sdo;

/** Abort codes (IEC 61158-6-13, A.1). Zero is success. */
public final class SdoAbort {
    public static final int NONE = 0;
    public static final int TIMED_OUT = 0x0504_0000;
    public static final int UNKNOWN_COMMAND = 0x0504_0001;
    public static final int INVALID_BLOCK_SIZE = 0x0504_0002;
    public static final int OUT_OF_MEMORY = 0x0504_0005;
    public static final int UNSUPPORTED_ACCESS = 0x0601_0000;
    public static final int WRITE_ONLY = 0x0601_0001;
    public static final int READ_ONLY = 0x0601_0002;
    public static final int NO_OBJECT = 0x0602_0000;
    public static final int NOT_MAPPABLE = 0x0604_0041;
    public static final int PDO_TOO_LONG = 0x0604_0042;
    public static final int INCOMPATIBLE = 0x0604_0043;
    public static final int HARDWARE = 0x0606_0000;
    public static final int LENGTH_MISMATCH = 0x0607_0010;
    public static final int TOO_LONG = 0x0607_0012;
    public static final int TOO_SHORT = 0x0607_0013;
    public static final int NO_SUB_INDEX = 0x0609_0011;
    public static final int OUT_OF_RANGE = 0x0609_0030;
    public static final int TOO_HIGH = 0x0609_0031;
    public static final int TOO_LOW = 0x0609_0032;
    public static final int GENERAL = 0x0800_0000;
    public static final int NOT_STORED = 0x0800_0020;
    public static final int WRONG_STATE = 0x0800_0022;

    /** Never on the wire: the connection was closed, or a node was reset, before the answer came. */
    public static final int CONNECTION_LOST = -2;

    private SdoAbort() {}

    /** A code and its meaning, as in {@code 0x06020000 (no such object)}. */
    public static String describe(int code) {
        return code == CONNECTION_LOST ? meaning(code) : "0x%08X (%s)".formatted(code, meaning(code));
    }

    /** The meaning alone. */
    public static String meaning(int code) {
        return switch (code) {
            case NONE -> "no error";
            case CONNECTION_LOST -> "the connection ended before the answer came";
            case TIMED_OUT -> "no answer in time";
            case UNKNOWN_COMMAND -> "the command is not supported";
            case INVALID_BLOCK_SIZE -> "wrong block size";
            case 0x0504_0003 -> "wrong sequence number";
            case OUT_OF_MEMORY -> "not enough memory";
            case UNSUPPORTED_ACCESS -> "the object cannot be accessed this way";
            case WRITE_ONLY -> "the object is write-only";
            case READ_ONLY -> "the object is read-only";
            case NO_OBJECT -> "no such object";
            case NOT_MAPPABLE -> "the object cannot be mapped";
            case PDO_TOO_LONG -> "the mapping is longer than the PDO";
            case INCOMPATIBLE -> "the value conflicts with another setting";
            case 0x0604_0044 -> "wrong heartbeat setting";
            case 0x0604_0047 -> "a conflict inside the device";
            case HARDWARE -> "a hardware fault prevented the access";
            case LENGTH_MISMATCH -> "the value's length does not match the object's type";
            case TOO_LONG -> "the value is too long for the object's type";
            case TOO_SHORT -> "the value is too short for the object's type";
            case NO_SUB_INDEX -> "no such sub-index";
            case OUT_OF_RANGE -> "the value is out of range";
            case TOO_HIGH -> "the value is too high";
            case TOO_LOW -> "the value is too low";
            case 0x0609_0036 -> "the maximum is below the minimum";
            case GENERAL -> "the device gave no reason";
            case NOT_STORED -> "the device's application did not take or store the data";
            case 0x0800_0021 -> "the device is under local control";
            case WRONG_STATE -> "not possible in the device's present state";
            case 0x0800_0023 -> "the device has no dictionary";
            case 0x0800_0024 -> "the configuration data is empty";
            default -> "a code that the standard does not list";
        };
    }
}
