package org.taktbus.hse.service;

/** The states of a program invocation. IEC 61158-6-5 gives neither the machine nor its numbers; these are Takt's. */
public enum ProgramState {
    /** Killed, or used up. */
    UNRUNNABLE(1),
    /** Ready to start. */
    IDLE(2),
    /** Started or resumed. */
    RUNNING(3),
    /** Stopped, to be resumed or reset. */
    STOPPED(4);

    private final int number;

    ProgramState(int number) {
        this.number = number;
    }

    /** Its number on the wire, and in {@link DictionaryObject#state}. */
    public int number() {
        return number;
    }
}
