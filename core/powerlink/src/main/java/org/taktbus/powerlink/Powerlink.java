package org.taktbus.powerlink;

/** Where a POWERLINK program starts. */
public final class Powerlink {
    private Powerlink() {}

    /** Declares a network for this program to manage. */
    public static ManagingNodeBuilder managingNode() {
        return new ManagingNodeBuilder();
    }

    /** Declares one or more controlled nodes for this program to play. */
    public static DevicesBuilder devices() {
        return new DevicesBuilder();
    }
}
