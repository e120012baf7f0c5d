package org.taktbus.mechatrolink.fdc;

/** Counters of one connection, at either end. */
public enum ConnectionCounter {
    NOT_RECEIVED,
    FCS_ERRORS,
    WATCHDOG_ERRORS,
    /** Times that the synchronous state was left for an error. */
    SYNC_LOSSES,
    /** Asynchronous commands and sub-commands, but for NOP, that were carried out. */
    COMMANDS_DONE,
    COMMANDS_REFUSED
}
