package org.taktbus.rapienet.station;

/** Where a node stands. */
enum Phase {
    SILENT,
    WRONG_DEVICE,
    WRONG_MAPPING,
    AWAITING_DATA,
    EXCHANGING
}
