package org.taktbus.hse.plan;

import org.jspecify.annotations.Nullable;
import org.taktbus.hse.net.Endpoint;

/** A network's multicast groups; 0 or null where it has none for a purpose. */
public record Addresses(
        int management,
        @Nullable Endpoint inputs,
        @Nullable Endpoint outputs,
        @Nullable Endpoint reports,
        int diagnostics) {}
