package org.taktbus.linux.host;

/** What a check found: what is there, or what is not and how to mend it. */
public record Finding(boolean ok, String detail) {
    /** A check that passed. */
    public static Finding fine(String found) {
        return new Finding(true, found);
    }

    /** A check that did not. */
    public static Finding lacking(String found, String remedy) {
        return new Finding(false, found + ". " + remedy);
    }
}
