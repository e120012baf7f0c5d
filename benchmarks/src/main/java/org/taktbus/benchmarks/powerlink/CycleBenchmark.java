package org.taktbus.benchmarks.powerlink;

import java.time.Duration;
import org.openjdk.jmh.annotations.Param;
import org.taktbus.benchmarks.Rig;
import org.taktbus.benchmarks.WholeCycle;

/** One whole cycle: the managing node and all its controlled nodes. */
public class CycleBenchmark extends WholeCycle {
    @Param({"1", "24", "239"})
    public int nodes;

    @Override
    protected Rig rig() {
        // Long enough for the wire time of the largest network. Time is virtual, so the length costs nothing.
        return PowerlinkRig.of(nodes, Duration.ofMillis(1 + nodes / 2), payload.equals("full"));
    }
}
