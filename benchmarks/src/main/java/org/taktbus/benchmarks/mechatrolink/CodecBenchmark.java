package org.taktbus.benchmarks.mechatrolink;

import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.UnsafeBuffer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.taktbus.engine.wire.Memory;
import org.taktbus.mechatrolink.pdu.Common;
import org.taktbus.mechatrolink.pdu.Format;
import org.taktbus.mechatrolink.pdu.Octets;
import org.taktbus.mechatrolink.pdu.Servo;

/** An INTERPOLATE written in a slot, then its header and position read back. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class CodecBenchmark {
    private final Format format = Format.SERVO_WITH_SUB;
    private final UnsafeBuffer slot = Memory.allocate(Format.LARGEST);
    private int cycle;

    @Benchmark
    public int encodeAndDecode() {
        cycle++;
        Octets.clear(slot, 0, format.size());
        Servo.put(slot, 0, Servo.INTERPOLATE, Servo.select(Servo.APOS, Servo.ALARM, Servo.TRQ));
        Servo.putInterpolate(slot, 0, cycle, 0, 0, Servo.UNLIMITED);
        format.putCommandId(slot, 0, 1);
        format.putWatchdog(slot, 0, cycle, cycle - 1L);
        return Common.code(format.main(), slot, 0)
                + format.commandId(slot, 0)
                + format.masterCount(slot, 0)
                + Servo.argument(slot, 0, 0);
    }
}
