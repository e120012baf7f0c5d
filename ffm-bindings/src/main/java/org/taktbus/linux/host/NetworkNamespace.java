package org.taktbus.linux.host;

import java.util.Set;
import org.taktbus.linux.netdev.Interface;

/** The calling thread's network namespace. */
public final class NetworkNamespace {
    /** Where their modules are loaded, the kernel puts one of each of these in every new namespace. */
    private static final Set<String> FALLBACK_TUNNELS =
            Set.of("ipip", "sit", "gre", "gretap", "erspan", "vti", "vti6", "ip6tnl", "ip6gre");

    private NetworkNamespace() {}

    /** Whether it is as the kernel makes a new one: nothing but loopback and fallback tunnels, and all of them down. */
    public static boolean isFresh() {

        return Interface.all().stream()
                .allMatch(each ->
                        !each.isEnabled() && (each.name().equals("lo") || FALLBACK_TUNNELS.contains(each.kind())));
    }
}
