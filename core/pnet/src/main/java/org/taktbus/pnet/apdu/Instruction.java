package org.taktbus.pnet.apdu;

import java.util.List;

/** The ControlStatus octet (5.1.1.2, Figures 3 to 5). */
public final class Instruction {
    public static final int ERROR = 0;
    public static final int STORE = 1;
    public static final int LOAD = 2;
    public static final int AND = 3;
    public static final int OR = 4;
    public static final int TEST_AND_SET = 5;
    public static final int SEGMENTED_LOAD = 6;
    public static final int SEGMENTED_STORE = 7;

    public static final int ACTUAL_ERROR = 0x20;
    public static final int HISTORICAL_ERROR = 0x80;

    private static final int MASK = 0x07;
    private static final int DATA_STATUS = 0x70;
    private static final List<String> NAMES =
            List.of("Error", "Store", "Load", "And", "Or", "Test-And-Set", "Segmented Load", "Segmented Store");

    private Instruction() {}

    /** The instruction of a ControlStatus octet. With {@link #ERROR}, the whole octet is the error code. */
    public static int of(int controlStatus) {
        return controlStatus & MASK;
    }

    /** Whether a response's data cannot be trusted: an actual data error, or a pattern that is not defined. */
    public static boolean hasActualError(int controlStatus) {
        return (controlStatus & DATA_STATUS) != 0;
    }

    /** Whether it carries a RequestedLength in place of data. */
    public static boolean loads(int instruction) {
        return instruction == LOAD || instruction == SEGMENTED_LOAD;
    }

    /** Whether it ends with a Sequence octet. */
    public static boolean isSegmented(int instruction) {
        return instruction >= SEGMENTED_LOAD;
    }

    /** Its name in the standard. */
    public static String name(int instruction) {
        return NAMES.get(instruction);
    }
}
