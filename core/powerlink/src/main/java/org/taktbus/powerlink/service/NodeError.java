package org.taktbus.powerlink.service;

import java.time.Instant;

/** An entry of an error history. Immutable; {@code toString} puts it in words. */
public interface NodeError {
    /** What happened to the error. */
    enum Mode {
        /** It has begun, and lasts. */
        ACTIVE,
        /** It has ended. */
        CLEARED,
        /** It was a single event. */
        OCCURRED
    }

    /** The node that it is about; 240 for the managing node. */
    int node();

    /** The node that reported it: that node itself, or the managing node. */
    int reporter();

    /** What happened. */
    Mode mode();

    /** Who defines the code: 1 the vendor, 2 POWERLINK, or else the device profile of this number. */
    int profile();

    /** The error code, of 16 bits. */
    int code();

    /** When it happened, by the reporter's clock. */
    Instant time();

    /** Further information, whose meaning depends on the code. */
    long information();
}
