package org.taktbus.mechatrolink.pdu;

/** Station addresses (4.2.3). A node id is the address plus 256 times the extended address. */
public final class Address {
    public static final int C1_MASTER = 0x01;
    public static final int C2_MASTER = 0x02;
    public static final int FIRST_SLAVE = 0x03;
    public static final int LAST_SLAVE = 0xEF;
    public static final int LAST_EXTENDED = 0xFE;
    public static final int LAST_NODE = LAST_EXTENDED << Byte.SIZE | LAST_SLAVE;

    private Address() {}

    /** A node's station address. */
    public static int station(int node) {
        return node & 0xFF;
    }

    /** A node's extended address. */
    public static int extended(int node) {
        return node >> Byte.SIZE;
    }

    /** Whether a slave can have this node id. */
    public static boolean isSlave(int node) {
        return node > 0 && node <= LAST_NODE && station(node) >= FIRST_SLAVE && station(node) <= LAST_SLAVE;
    }

    /** Whether a master or a slave can have this node id. */
    public static boolean isValid(int node) {
        return node == C1_MASTER || node == C2_MASTER || isSlave(node);
    }
}
