package org.taktbus.cli.powerlink;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.taktbus.engine.Cycle;
import org.taktbus.engine.LinkProvider;
import org.taktbus.engine.LossPolicy;
import org.taktbus.engine.Network;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.OctetsInput;
import org.taktbus.engine.OctetsOutput;
import org.taktbus.engine.RunOptions;
import org.taktbus.powerlink.DeviceDescription;
import org.taktbus.powerlink.DevicesBuilder;
import org.taktbus.powerlink.ManagingNodeBuilder;
import org.taktbus.powerlink.Powerlink;

/** A managing node and its devices, with handlers that check every value that travels either way. */
final class CheckedExchange {
    static final int NODES = 8;

    /** Emulation is slow, and is often held up. */
    static final Duration CYCLE = Duration.ofMillis(100);

    private static final RunOptions SLEEPING =
            RunOptions.defaults().withSpin(Duration.ZERO).withWarmUp(false).withListener(_ -> {});

    /** One end's view of a node. Each end sends a full frame: a counter, then octets that follow from it and the id. */
    private record Port(int id, OctetsInput in, OctetsOutput out) {}

    private final AtomicLong answers = new AtomicLong();
    private final AtomicLong wrong = new AtomicLong();

    Network openManager(LinkProvider link) {
        ManagingNodeBuilder network = Powerlink.managingNode()
                .cycle(CYCLE)
                .responseTimeout(Duration.ofMillis(9))
                .asyncTimeout(Duration.ofMillis(20))
                .lossTime(Duration.ofSeconds(3))
                .listenTime(Duration.ofMillis(100));
        DeviceDescription io = DeviceDescription.sampleIo();
        IntStream.rangeClosed(1, NODES).forEach(id -> network.node(id, io));
        NetworkPlan plan = network.onNodeLoss(LossPolicy.CONTINUE);
        List<Port> ports = ports(plan, "In", "Out");
        long[] echoed = new long[NODES + 1];
        return plan.open(link, SLEEPING, cycle -> {
            for (Port port : ports) {
                long echo = receive(port, cycle);
                if (echo > cycle.number()) {
                    wrong.incrementAndGet();
                } else if (echo > echoed[port.id]) {
                    echoed[port.id] = echo;
                    answers.incrementAndGet();
                }
                send(port, cycle, cycle.number());
            }
        });
    }

    Network openDevices(LinkProvider link) {
        DevicesBuilder devices = Powerlink.devices().cycle(CYCLE);
        DeviceDescription io = DeviceDescription.sampleIo();
        IntStream.rangeClosed(1, NODES).forEach(id -> devices.node(id, io));
        NetworkPlan plan = devices.build();
        List<Port> ports = ports(plan, "Out", "In");
        return plan.open(link, SLEEPING, cycle -> ports.forEach(port -> send(port, cycle, receive(port, cycle))));
    }

    private static List<Port> ports(NetworkPlan plan, String in, String out) {
        return plan.nodes().stream()
                .map(node -> new Port(node.id(), node.octetsInput("Block" + in), node.octetsOutput("Block" + out)))
                .toList();
    }

    private static void send(Port port, Cycle cycle, long counter) {
        port.out.set(cycle, block(port.id, counter, port.out.size()));
    }

    /** The counter that came, or zero for none. */
    private long receive(Port port, Cycle cycle) {
        byte[] block = new byte[port.in.size()];
        port.in.get(cycle, block);
        long counter = port.in.isFresh(cycle) ? ByteBuffer.wrap(block).getLong() : 0;
        if (counter != 0 && !Arrays.equals(block, block(port.id, counter, block.length))) {
            wrong.incrementAndGet();
        }
        return counter;
    }

    private static byte[] block(int id, long counter, int size) {
        byte[] block = new byte[size];
        new SplittableRandom(counter << 8 | id).nextBytes(block);
        return ByteBuffer.wrap(block).putLong(counter).array();
    }

    /** Frames that brought a new counter back to the managing node. */
    long answers() {
        return answers.get();
    }

    /** Frames, either way, whose values nobody had sent. */
    long wrong() {
        return wrong.get();
    }
}
