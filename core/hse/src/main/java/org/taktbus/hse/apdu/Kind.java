package org.taktbus.hse.apdu;

/** The message types of Table 4, in the order of their values. An unconfirmed APDU is a request. */
public enum Kind {
    REQUEST,
    RESPONSE,
    ERROR
}
