package org.taktbus.benchmarks.powerlink;

import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.UnsafeBuffer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.taktbus.engine.Link;
import org.taktbus.engine.wire.Memory;
import org.taktbus.powerlink.frame.Poll;

/** A PRes written into a slot and read back from it. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class CodecBenchmark {
    @Param({"small", "full"})
    public String payload = "small";

    private final UnsafeBuffer slot = Memory.allocate(Link.MAX_FRAME);
    private final UnsafeBuffer image = Memory.allocate(Poll.MAX_PAYLOAD);
    private int size;
    private int node;

    @Setup
    public void choose() {
        size = payload.equals("full") ? Poll.MAX_PAYLOAD : Poll.MIN_PAYLOAD_LIMIT;
    }

    @Benchmark
    public int encodeAndDecode() {
        node = (node + 1) & 0x7F;
        int length = Poll.putResponse(slot, 0, 0x0200_0000_0001L, node, 0xFD, 1, 0, 0, size);
        slot.putBytes(Poll.PAYLOAD, image, 0, size);
        image.putBytes(0, slot, Poll.PAYLOAD, Poll.size(slot, 0));
        return length + Poll.state(slot, 0) + Poll.version(slot, 0);
    }
}
