package org.taktbus.engine.capture;

/** A frame as a capture file stores it. Reused. */
final class Packet {
    /** The longest frame that is read, which is also the longest that capture programs write for Ethernet. */
    static final int MAX_LENGTH = 256 << 10;

    final byte[] octets = new byte[MAX_LENGTH];
    int length;
    int linkType;
    long epochNanos;
    boolean whole;

    /** Octets of check sequence that the file declares; 0 if it declares none. */
    int checkSequence;
}
