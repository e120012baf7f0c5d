package org.taktbus.engine;

import java.util.Arrays;
import java.util.List;

/** The frames that a protocol needs from its link. A link may deliver more. Immutable. */
public final class FrameFilter {
    private final List<Integer> etherTypes;
    private final List<Long> groups;
    private final boolean promiscuous;

    private FrameFilter(List<Integer> etherTypes, List<Long> groups, boolean promiscuous) {
        this.etherTypes = etherTypes;
        this.groups = groups;
        this.promiscuous = promiscuous;
    }

    /** Frames of these EtherTypes, sent to the link's own address or to all. */
    public static FrameFilter of(int... etherTypes) {
        return new FrameFilter(Arrays.stream(etherTypes).boxed().toList(), List.of(), false);
    }

    /** Also those sent to these multicast addresses, in the form of {@link Link#macAddress}. */
    public FrameFilter withGroups(long... addresses) {
        return new FrameFilter(etherTypes, Arrays.stream(addresses).boxed().toList(), promiscuous);
    }

    /** Also those sent to any other address. */
    public FrameFilter withAnyDestination() {
        return new FrameFilter(etherTypes, groups, true);
    }

    /** The wanted EtherTypes. */
    public List<Integer> etherTypes() {
        return etherTypes;
    }

    /** The multicast addresses to join. */
    public List<Long> groups() {
        return groups;
    }

    /** Whether frames for other addresses are wanted. */
    public boolean anyDestination() {
        return promiscuous;
    }
}
