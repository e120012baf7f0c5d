package org.taktbus.powerlink.frame;

/** NMT states as they go on the wire (IEC 61158-6-13, 4.2.16), and the four of the reset chain that devices also send. */
public final class NmtState {
    public static final int INITIALISING = 0x19;
    public static final int RESET_APPLICATION = 0x29;
    public static final int RESET_COMMUNICATION = 0x39;
    public static final int RESET_CONFIGURATION = 0x79;
    public static final int NOT_ACTIVE = 0x1C;
    public static final int PRE_OPERATIONAL_1 = 0x1D;
    public static final int PRE_OPERATIONAL_2 = 0x5D;
    public static final int READY_TO_OPERATE = 0x6D;
    public static final int OPERATIONAL = 0xFD;
    public static final int STOPPED = 0x4D;
    public static final int BASIC_ETHERNET = 0x1E;

    private NmtState() {}

    /** The name of a state. */
    public static String name(int state) {
        return switch (state) {
            case 0 -> "OFF";
            case INITIALISING -> "INITIALISING";
            case RESET_APPLICATION -> "RESET_APPLICATION";
            case RESET_COMMUNICATION -> "RESET_COMMUNICATION";
            case RESET_CONFIGURATION -> "RESET_CONFIGURATION";
            case NOT_ACTIVE -> "NOT_ACTIVE";
            case PRE_OPERATIONAL_1 -> "PRE_OPERATIONAL_1";
            case PRE_OPERATIONAL_2 -> "PRE_OPERATIONAL_2";
            case READY_TO_OPERATE -> "READY_TO_OPERATE";
            case OPERATIONAL -> "OPERATIONAL";
            case STOPPED -> "STOPPED";
            case BASIC_ETHERNET -> "BASIC_ETHERNET";
            default -> String.format("state 0x%02X", state);
        };
    }
}
