package org.taktbus.rapienet.service;

/**
 * The endpoints of the nodes that a plan plays, from {@code network.service(RapienetServices.class)}. Asking for a role
 * that a node does not have throws a {@code ConfigurationException}. Any thread but the cycle's.
 */
public interface RapienetServices {
    /** The controller's own client for a device. It needs no relationship to be declared. */
    PtcClient device(int node);

    /** A played node's client end of a relationship. The controller is node 0. */
    PtcClient client(int node, int relationship);

    /** A played node's server end of a relationship. */
    PtcServer server(int node, int relationship);

    /** A played node's publishing end of a relationship. */
    Publisher publisher(int node, int relationship);

    /** A played node's subscribing end of a relationship. */
    Subscriber subscriber(int node, int relationship);
}
