package org.taktbus.testing;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * Network namespaces for a test, joined by veth pairs or a hub. Nothing in them reaches the machine's own interfaces, and
 * they end with this object or the process. Needs root.
 *
 * <pre>{@code
 * try (Namespaces net = new Namespaces()) {
 *     Namespace controller = net.create();
 *     Namespace device = net.create();
 *     net.pair(controller, "eth0", device, "eth0");
 *     Child child = device.start(Child.java(Device.class, "eth0"));
 *     Network network = controller.call(() -> plan.open(Links.afPacket("eth0"), ...));
 * }
 * }</pre>
 */
public final class Namespaces implements AutoCloseable {
    private final List<Namespace> all = new ArrayList<>();

    /** The kernel reports a carrier at once only where the two ends of a pair differ in index. */
    private int nextIndex = 100;

    /** Skips the test unless it can make namespaces. */
    public Namespaces() {
        Needs.root();
    }

    /** A new, empty namespace. */
    public Namespace create() {
        Namespace namespace = new Namespace();
        all.add(namespace);
        return namespace;
    }

    /** Joins two namespaces, or one to itself, by a veth pair with both ends up. */
    public void pair(Namespace one, String oneName, Namespace other, String otherName) {
        one.ip(
                "link add name " + oneName + " index " + nextIndex++ + " type veth peer name " + otherName + " index "
                        + nextIndex++ + " netns " + other.threadId(),
                "link set dev " + oneName + " up");
        other.ip("link set dev " + otherName + " up");
    }

    /**
     * Gives each member an interface of this name on a bridge that floods every frame, as a hub does. The bridge is {@code
     * hub} in the namespace returned, and the far end of member {@code i}, from 0, is {@code port<i>} there.
     */
    public Namespace hub(String name, Namespace... members) {
        Namespace hub = create();
        hub.ip("link add name hub type bridge ageing_time 0 mcast_snooping 0", "link set dev hub up");
        for (int i = 0; i < members.length; i++) {
            pair(hub, "port" + i, members[i], name);
            hub.ip(
                    "link set dev port" + i + " master hub",
                    "link set dev port" + i + " type bridge_slave learning off");
        }
        long end = System.nanoTime() + Duration.ofSeconds(20).toNanos();
        while (hub.ip("-details link show master hub").split("state forwarding", -1).length <= members.length) {
            if (System.nanoTime() - end > 0) {
                throw new AssertionError("the bridge's ports do not forward");
            }
            LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
        }
        return hub;
    }

    /** Ends the children that were started in the namespaces, and lets the namespaces go. */
    @Override
    public void close() {
        all.forEach(Namespace::close);
    }
}
