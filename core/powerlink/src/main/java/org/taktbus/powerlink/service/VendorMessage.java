package org.taktbus.powerlink.service;

/** A frame of a vendor's own asynchronous service. Immutable. */
public interface VendorMessage {
    /** The node that sent it. */
    int source();

    /** The node that it was for; 255 for all. */
    int destination();

    /** The service, from 0xA0 to 0xFE. */
    int service();

    /** The octets after the service. The frame has no length field, so a short one ends with its padding. */
    byte[] payload();
}
