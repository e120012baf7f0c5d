package org.taktbus.hse.sm;

/** The query types of Table 13, in the order of their values. */
public enum Query {
    PRIMARY_TAG,
    VFD_TAG,
    BLOCK_TAG,
    ELEMENT,
    VFD_REFERENCE,
    DEVICE_INDEX,
    SECONDARY_TAG
}
