package org.taktbus.powerlink.cn;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.Link;
import org.taktbus.engine.Network;
import org.taktbus.engine.NetworkEvent;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.Pending;
import org.taktbus.engine.RunOptions;
import org.taktbus.engine.Value;
import org.taktbus.engine.dictionary.Dictionary;
import org.taktbus.engine.dictionary.ObjectStore;
import org.taktbus.engine.sim.SimulatedPort;
import org.taktbus.engine.sim.Simulation;
import org.taktbus.engine.wire.Ethernet;
import org.taktbus.powerlink.description.Description;
import org.taktbus.powerlink.frame.Asnd;
import org.taktbus.powerlink.frame.Frame;
import org.taktbus.powerlink.frame.NmtCommand;
import org.taktbus.powerlink.frame.NmtFrame;
import org.taktbus.powerlink.frame.NmtState;
import org.taktbus.powerlink.frame.Poll;
import org.taktbus.powerlink.frame.Soa;
import org.taktbus.powerlink.frame.Soc;
import org.taktbus.powerlink.frame.SyncRequest;
import org.taktbus.powerlink.pdo.MappingEntry;
import org.taktbus.powerlink.sdo.SdoAbort;
import org.taktbus.powerlink.sdo.SdoEndpoint;
import org.taktbus.powerlink.sdo.SdoTransfer;
import org.taktbus.powerlink.sdo.StoredObjects;

/**
 * Controlled nodes on the simulator, and a managing node that the test plays frame by frame, so that it can leave out
 * or change any of them.
 */
final class Bench implements AutoCloseable {
    static final long CYCLE = 1_000_000;
    static final long MAC = 0x0200_0000_00F0L;
    static final Duration PATIENCE = Duration.ofSeconds(1);

    final Simulation simulation = Simulation.stepped(1);
    final SimulatedPort port = simulation.port();
    final Network devices;
    final SdoEndpoint sdo =
            new SdoEndpoint(Frame.MN, MAC, new StoredObjects(new ObjectStore(new Dictionary(List.of()))), 8);

    /** All that the nodes have sent, and when. */
    final List<UnsafeBuffer> sent = new ArrayList<>();

    final List<Long> times = new ArrayList<>();
    final List<Integer> polled = new ArrayList<>();
    byte[] payload = new byte[2];
    int pollFlags = Frame.RD;
    int version;
    long socDelay;

    private final UnsafeBuffer frame = new UnsafeBuffer(new byte[Link.MAX_FRAME]);
    private long cycleStart = simulation.nanoTime();
    private long relativeMicros;

    Bench(NetworkPlan plan, CycleHandler handler) {
        this(plan, RunOptions.defaults(), handler);
    }

    Bench(NetworkPlan plan, RunOptions options, CycleHandler handler) {
        simulation.intercept((buffer, offset, length) -> {
            if (Ethernet.source(buffer, offset) == port.macAddress()) {
                byte[] copy = new byte[length];
                buffer.getBytes(offset, copy);
                sent.add(new UnsafeBuffer(copy));
                times.add(simulation.nanoTime());
                sdo.onFrame(buffer, offset, length, simulation.nanoTime());
            }
            return true;
        });
        devices = plan.open(port, options.withListener(_ -> {}), handler);
        plan.nodes().forEach(node -> polled.add(node.id()));
    }

    static NetworkPlan plan(int... ids) {
        Description io = Io.description();
        return CnProtocol.plan(Arrays.stream(ids).boxed().collect(Collectors.toMap(id -> id, _ -> io)), CYCLE);
    }

    /** Sends a frame that the writer makes, and gives the nodes' answers. */
    List<UnsafeBuffer> send(java.util.function.ToIntFunction<UnsafeBuffer> writer) {
        int before = sent.size();
        int length = Ethernet.pad(frame, 0, writer.applyAsInt(frame));
        simulation.inject(Arrays.copyOf(frame.byteArray(), length));
        simulation.runFor(Duration.ofNanos(Ethernet.wireNanos(length) + 35_000));
        return List.copyOf(sent.subList(before, sent.size()));
    }

    /** Waits for the start of the next cycle. */
    void nextCycle() {
        do {
            cycleStart += CYCLE;
            relativeMicros += CYCLE / 1000;
        } while (cycleStart < simulation.nanoTime());
        simulation.runFor(Duration.ofNanos(cycleStart - simulation.nanoTime()));
    }

    void soc() {
        nextCycle();
        simulation.runFor(Duration.ofNanos(socDelay));
        send(out -> Soc.put(out, 0, MAC, 0, 1_700_000_000_000_000_000L + cycleStart, relativeMicros));
    }

    List<UnsafeBuffer> poll(int node) {
        return send(out -> {
            out.putBytes(Poll.PAYLOAD, payload);
            return Poll.putRequest(out, 0, MAC, port.macAddress(), node, pollFlags, version, payload.length);
        });
    }

    List<UnsafeBuffer> pres(int source, int flags, byte... data) {
        return send(out -> {
            out.putBytes(Poll.PAYLOAD, data);
            return Poll.putResponse(out, 0, MAC, source, NmtState.OPERATIONAL, flags, 0, 0, data.length);
        });
    }

    List<UnsafeBuffer> soa(int service, int target, int flags) {
        return send(out -> Soa.put(out, 0, MAC, NmtState.OPERATIONAL, flags, service, target));
    }

    void soa() {
        soa(Soa.NO_SERVICE, 0, 0);
    }

    /** A whole cycle with an invitation, and its answers. */
    List<UnsafeBuffer> cycle(int service, int target, int flags) {
        soc();
        polled.forEach(this::poll);
        return soa(service, target, flags);
    }

    void cycles(int count) {
        for (int i = 0; i < count; i++) {
            cycle(Soa.NO_SERVICE, 0, 0);
        }
    }

    /** A cycle with a SyncRequest, and its answers. */
    List<UnsafeBuffer> sync(int node, int control, long presNanos, long address) {
        soc();
        return send(out -> {
            Soa.put(out, 0, MAC, NmtState.OPERATIONAL, 0, Asnd.SYNC, node);
            return SyncRequest.put(out, 0, control, presNanos, CYCLE + 100_000, address);
        });
    }

    void command(int node, int command) {
        cycle(Soa.UNSPECIFIED, Frame.MN, 0);
        send(out -> NmtFrame.putCommand(out, 0, MAC, node, command));
    }

    int run(int node, SdoTransfer transfer) {
        sdo.submit(transfer, simulation.nanoTime());
        for (int i = 0; i < 2000 && !transfer.isDone(); i++) {
            serveSlot(node);
        }
        assertThat(transfer.isDone()).as("the transfer has ended").isTrue();
        return transfer.abortCode();
    }

    /** A cycle whose slot goes to the managing node's SDO, or else to a node. */
    void serveSlot(int node) {
        sdo.tick(simulation.nanoTime());
        boolean own = sdo.waiting() != 0;
        cycle(Soa.UNSPECIFIED, own ? Frame.MN : node, 0);
        if (own) {
            send(out -> sdo.write(out, 0, simulation.nanoTime()));
        }
    }

    int tryWrite(int node, int index, int subIndex, int size, long value) {
        SdoTransfer transfer = new SdoTransfer(8);
        transfer.write(node, index, subIndex, size, value);
        return run(node, transfer);
    }

    void write(int node, int index, int subIndex, int size, long value) {
        assertThat(SdoAbort.meaning(tryWrite(node, index, subIndex, size, value)))
                .isEqualTo("no error");
    }

    /** Reads an object at the device's own side. */
    Value value(int node, String object) {
        Pending<Value> read = devices.read(node, object);
        for (int i = 0; i < 50 && !read.isDone(); i++) {
            cycles(1);
        }
        return read.await(Duration.ZERO);
    }

    void map(int node, int index, long... entries) {
        write(node, index, 0, 1, 0);
        for (int i = 0; i < entries.length; i++) {
            write(node, index, i + 1, 8, entries[i]);
        }
        write(node, index, 0, 1, entries.length);
    }

    /** Maps Valve and Sensor of each node, with a cycle time of 1 ms. */
    void configure() {
        cycles(2);
        for (int node : polled) {
            write(node, 0x1006, 0, 4, CYCLE / 1000);
            map(node, 0x1600, MappingEntry.of(0x6200, 1, 0, 8));
            map(node, 0x1A00, MappingEntry.of(0x6000, 1, 0, 8));
        }
    }

    void reset(int command) {
        command(Frame.BROADCAST, command);
        sdo.reset(simulation.nanoTime());
        cycles(2);
    }

    void start() {
        reset(NmtCommand.RESET_CONFIGURATION);
        command(Frame.BROADCAST, NmtCommand.ENABLE_READY_TO_OPERATE);
        command(Frame.BROADCAST, NmtCommand.START_NODE);
        cycles(1);
    }

    void boot() {
        configure();
        start();
    }

    String phase(int node) {
        return devices.node(node).phase();
    }

    /** The messages of the events with a name, once housekeeping has seen them. */
    List<String> events(String name) {
        cycles(12);
        return devices.events().stream()
                .filter(event -> event.name().equals(name))
                .map(NetworkEvent::message)
                .toList();
    }

    @Override
    public void close() {
        devices.close();
    }
}
