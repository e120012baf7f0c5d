package org.taktbus.powerlink.sdo;

/** The other end of a connection: a node over ASnd, or a socket over UDP. */
final class Peer {
    /** Over UDP, the node whose address it has, or 0. */
    int node;

    int address;

    /** Zero over ASnd. */
    int port;

    /** Over UDP; zero until it is known. */
    long mac;

    boolean isUdp() {
        return port != 0;
    }

    void set(int node, int address, int port) {
        this.node = node;
        this.address = address;
        this.port = port;
        mac = 0;
    }
}
