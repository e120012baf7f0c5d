package org.taktbus.mechatrolink.master;

/** Counters of the whole master. */
enum MasterCounter {
    /** Communication cycles in which every running slave's response came. */
    COMPLETE_CYCLES,
    /** Those in which one did not. */
    INCOMPLETE_CYCLES
}
