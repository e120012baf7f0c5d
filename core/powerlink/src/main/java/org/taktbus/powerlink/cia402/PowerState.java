package org.taktbus.powerlink.cia402;

/** The states of CiA 402's power state machine, as bits 0 to 3, 5 and 6 of the statusword show them. */
enum PowerState {
    NOT_READY_TO_SWITCH_ON(0x4F, 0x00),
    SWITCH_ON_DISABLED(0x4F, 0x40),
    READY_TO_SWITCH_ON(0x6F, 0x21),
    SWITCHED_ON(0x6F, 0x23),
    OPERATION_ENABLED(0x6F, 0x27),
    QUICK_STOP_ACTIVE(0x6F, 0x07),
    FAULT_REACTION_ACTIVE(0x4F, 0x0F),
    FAULT(0x4F, 0x08);

    private static final PowerState[] ALL = values();

    final int bits;
    private final int mask;

    PowerState(int mask, int bits) {
        this.mask = mask;
        this.bits = bits;
    }

    /** A pattern that the profile does not have counts as not ready. */
    static PowerState of(int statusword) {
        for (PowerState state : ALL) {
            if ((statusword & state.mask) == state.bits) {
                return state;
            }
        }
        return NOT_READY_TO_SWITCH_ON;
    }

    boolean isFault() {
        return this == FAULT || this == FAULT_REACTION_ACTIVE;
    }
}
