package org.taktbus.mechatrolink.pdu;

/** Command codes (4.2.2). Those from {@link #FIRST_OF_PROFILES} up depend on the profile. */
public final class Code {
    public static final int NOP = 0x00;
    public static final int PRM_RD = 0x01;
    public static final int PRM_WR = 0x02;
    public static final int ID_RD = 0x03;
    public static final int CONFIG = 0x04;
    public static final int ALM_RD = 0x05;
    public static final int ALM_CLR = 0x06;
    public static final int SYNC_SET = 0x0D;
    public static final int CONNECT = 0x0E;
    public static final int DISCONNECT = 0x0F;
    public static final int PPRM_RD = 0x1B;
    public static final int PPRM_WR = 0x1C;
    public static final int MEM_RD = 0x1D;
    public static final int MEM_WR = 0x1E;
    public static final int FIRST_OF_PROFILES = 0x20;

    private Code() {}

    /** The name of a common command, or the number of any other. */
    public static String name(long code) {
        return switch ((int) code) {
            case NOP -> "NOP";
            case PRM_RD -> "PRM_RD";
            case PRM_WR -> "PRM_WR";
            case ID_RD -> "ID_RD";
            case CONFIG -> "CONFIG";
            case ALM_RD -> "ALM_RD";
            case ALM_CLR -> "ALM_CLR";
            case SYNC_SET -> "SYNC_SET";
            case CONNECT -> "CONNECT";
            case DISCONNECT -> "DISCONNECT";
            case PPRM_RD -> "PPRM_RD";
            case PPRM_WR -> "PPRM_WR";
            case MEM_RD -> "MEM_RD";
            case MEM_WR -> "MEM_WR";
            default -> "0x%02X".formatted(code);
        };
    }
}
