package org.taktbus.testing;

import java.util.List;
import java.util.function.Supplier;

/** The emulated machine of {@code ffm-bindings/guest-test}: two 82574L controllers on one hub, and nothing else. */
public final class Guest {
    /** The NIC for our own driver. */
    public static final String PCI_ADDRESS = "0000:00:02.0";

    /** The NIC that stays with the kernel's driver. */
    public static final String INTERFACE = "guest-nic";

    private static final String COMMANDS = "run as root: ";

    private Guest() {}

    /** Takes the NIC from the kernel, by running the very commands that Takt's finding on it gives as the remedy. */
    public static void handOver(Supplier<String> finding) {
        Needs.that(System.getenv("TAKT_GUEST") != null, "needs the guest of ffm-bindings/guest-test");
        String text = finding.get();
        if (text.contains(COMMANDS)) {
            String remedy = text.substring(text.indexOf(COMMANDS) + COMMANDS.length());
            // The guest's modules are already loaded, and are not where modprobe looks.
            Child.output(List.of("/bin/sh", "-ec", "modprobe() { :; }; " + remedy));
        }
    }

    /** Has the script outside pull or plug the cable of our driver's NIC. It takes a moment. */
    public static void setCable(boolean plugged) {
        System.out.println("cable " + (plugged ? "on" : "off"));
    }
}
