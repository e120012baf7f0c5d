package org.taktbus.powerlink.frame;

/** NMT command identifiers (IEC 61158-6-13, Table A.2). */
public final class NmtCommand {
    /** In an NMT request only, as real stacks have it: asks for an IdentRequest to the target. */
    public static final int IDENT_RESPONSE = 0x01;

    /** Likewise for a StatusRequest. */
    public static final int STATUS_RESPONSE = 0x02;

    public static final int START_NODE = 0x21;
    public static final int STOP_NODE = 0x22;
    public static final int ENTER_PRE_OPERATIONAL_2 = 0x23;
    public static final int ENABLE_READY_TO_OPERATE = 0x24;
    public static final int RESET_NODE = 0x28;
    public static final int RESET_COMMUNICATION = 0x29;
    public static final int RESET_CONFIGURATION = 0x2A;
    public static final int SW_RESET = 0x2B;

    /** Added to a plain state command, gives the one that carries a node list. */
    public static final int EXTENDED = 0x20;

    public static final int PUBLISH_CONFIGURED_NODES = 0x80;
    public static final int PUBLISH_ACTIVE_NODES = 0x90;
    public static final int PUBLISH_PRE_OPERATIONAL_1 = 0x91;
    public static final int PUBLISH_PRE_OPERATIONAL_2 = 0x92;
    public static final int PUBLISH_READY_TO_OPERATE = 0x93;
    public static final int PUBLISH_OPERATIONAL = 0x94;
    public static final int PUBLISH_STOPPED = 0x95;
    public static final int PUBLISH_NODE_STATES = 0x96;
    public static final int PUBLISH_EMERGENCY_NEW = 0xA0;
    public static final int PUBLISH_TIME = 0xB0;
    public static final int INVALID_SERVICE = 0xFF;

    private NmtCommand() {}

    /** Whether it is one of the eight plain state commands. */
    public static boolean isPlain(int command) {
        return (command >= START_NODE && command <= ENABLE_READY_TO_OPERATE) || isReset(command);
    }

    /** Whether it is one of the four plain resets. */
    public static boolean isReset(int command) {
        return command >= RESET_NODE && command <= SW_RESET;
    }

    /** Whether it is a state command with a node list. */
    public static boolean isExtended(int command) {
        return isPlain(command - EXTENDED);
    }

    /** Whether it is one of the ten information services. */
    public static boolean isInfo(int command) {
        return command == PUBLISH_CONFIGURED_NODES
                || (command >= PUBLISH_ACTIVE_NODES && command <= PUBLISH_NODE_STATES)
                || command == PUBLISH_EMERGENCY_NEW
                || command == PUBLISH_TIME;
    }

    /** The standard's name, without its prefix. */
    public static String name(int command) {
        if (isExtended(command)) {
            return name(command - EXTENDED) + "Ex";
        }
        return switch (command) {
            case START_NODE -> "StartNode";
            case STOP_NODE -> "StopNode";
            case ENTER_PRE_OPERATIONAL_2 -> "EnterPreOperational2";
            case ENABLE_READY_TO_OPERATE -> "EnableReadyToOperate";
            case RESET_NODE -> "ResetNode";
            case RESET_COMMUNICATION -> "ResetCommunication";
            case RESET_CONFIGURATION -> "ResetConfiguration";
            case SW_RESET -> "SwReset";
            case PUBLISH_CONFIGURED_NODES -> "PublishConfiguredNodes";
            case PUBLISH_ACTIVE_NODES -> "PublishActiveNodes";
            case PUBLISH_PRE_OPERATIONAL_1 -> "PublishPreOperational1";
            case PUBLISH_PRE_OPERATIONAL_2 -> "PublishPreOperational2";
            case PUBLISH_READY_TO_OPERATE -> "PublishReadyToOperate";
            case PUBLISH_OPERATIONAL -> "PublishOperational";
            case PUBLISH_STOPPED -> "PublishStopped";
            case PUBLISH_NODE_STATES -> "PublishNodeStates";
            case PUBLISH_EMERGENCY_NEW -> "PublishEmergencyNew";
            case PUBLISH_TIME -> "PublishTime";
            case INVALID_SERVICE -> "InvalidService";
            default -> String.format("command 0x%02X", command);
        };
    }
}
