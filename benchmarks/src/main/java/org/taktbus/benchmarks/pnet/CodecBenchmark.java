package org.taktbus.benchmarks.pnet;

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
import org.taktbus.engine.wire.Memory;
import org.taktbus.pnet.apdu.Instruction;
import org.taktbus.pnet.apdu.Packing;
import org.taktbus.pnet.apdu.RequestApdu;
import org.taktbus.pnet.link.DataLink;

/** A value packed and written as a Store, then read back and unpacked. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class CodecBenchmark {
    @Param({"small", "full"})
    public String payload;

    private final UnsafeBuffer slot = Memory.allocate(DataLink.MAX_DLSDU);
    private final UnsafeBuffer packed = Memory.allocate(DataLink.MAX_DLSDU);
    private final UnsafeBuffer image = Memory.allocate(DataLink.MAX_DLSDU);
    private final RequestApdu sent = new RequestApdu();
    private final RequestApdu received = new RequestApdu();
    private Packing packing;

    @Setup
    public void choose() {
        packing = new Packing(CycleBenchmark.type(payload));
        sent.instruction = Instruction.STORE;
        sent.length = packing.size();
    }

    @Benchmark
    public int encodeAndDecode() {
        sent.id = (sent.id + 1) & Short.MAX_VALUE;
        packing.pack(image, 0, packed, 0);
        if (!received.decode(sent.controlStatus(), sent.encode(slot, 0, packed), slot, 0)) {
            throw new IllegalStateException("the request did not decode");
        }
        packing.unpack(slot, received.dataAt, image, 0);
        return received.id;
    }
}
