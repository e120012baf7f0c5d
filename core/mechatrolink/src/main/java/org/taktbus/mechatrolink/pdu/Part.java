package org.taktbus.mechatrolink.pdu;

/**
 * Where the main command or the sub-command lies in a PDU, and the fields of the common commands within it (4.3). All
 * results are offsets from the start of the PDU, or sizes.
 *
 * @param code the offset of cmd or subcmd
 * @param body the offset of the first field that depends on the code
 * @param end the offset behind the last such field
 */
public record Part(boolean enhanced, int code, int body, int end) {
    /** The most that a parameter or ID field of the short and long forms holds. */
    private static final int SHORT_VALUE = 8;

    private static final int SHORT_ALARM_DATA = 10;

    /** Whether this is the sub-command. */
    public boolean isSub() {
        return code != 0;
    }

    /** The value of PRM_RD, PRM_WR, PPRM_RD, PPRM_WR and ID_RD. */
    public int value() {
        return body + (enhanced ? 4 : 3);
    }

    /** How many octets fit at {@link #value}. */
    public int valueRoom() {
        return enhanced ? end - value() : SHORT_VALUE;
    }

    /** alm_data of ALM_RD. */
    public int alarms() {
        return body + (enhanced ? 4 : 1);
    }

    /** How many octets fit at {@link #alarms}. */
    public int alarmRoom() {
        return enhanced ? end - alarms() : SHORT_ALARM_DATA;
    }

    /** The data of MEM_RD and MEM_WR. */
    public int memory() {
        return body + 8;
    }

    /** How many octets fit at {@link #memory}; the commands do not exist where this is 0. */
    public int memoryRoom() {
        return enhanced ? Math.max(0, end - memory()) : 0;
    }

    /** How many octets from {@link #body} on the response to a common command repeats. */
    public int echo(int command) {
        return switch (command) {
            case Code.PRM_RD, Code.PRM_WR, Code.PPRM_RD, Code.PPRM_WR -> 3;
            case Code.ID_RD, Code.CONNECT -> enhanced ? 4 : 3;
            case Code.CONFIG -> enhanced ? 1 : 0;
            case Code.ALM_RD -> enhanced ? 4 : 1;
            case Code.ALM_CLR -> enhanced ? 2 : 1;
            case Code.MEM_RD, Code.MEM_WR -> memoryRoom() > 0 ? 8 : 0;
            default -> 0;
        };
    }
}
