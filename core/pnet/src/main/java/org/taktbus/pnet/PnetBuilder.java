package org.taktbus.pnet;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.LossPolicy;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.runtime.Plans;
import org.taktbus.engine.spi.Periods;
import org.taktbus.pnet.apdu.Readings;
import org.taktbus.pnet.ar.Settings;
import org.taktbus.pnet.model.PnetDevice;
import org.taktbus.pnet.model.Port;
import org.taktbus.pnet.station.Node;
import org.taktbus.pnet.station.PnetProtocol;

/** Collects the settings of a controller or of devices. Both take the same cycle and nodes. For one thread. */
public final class PnetBuilder {
    private static final int LAST_ID = 0xFFFF;
    private static final Duration DEFAULT_RESPONSE = Duration.ofMillis(200);
    private static final Duration DEFAULT_DELAYED = Duration.ofSeconds(2);

    private final Map<Integer, Node> nodes = new LinkedHashMap<>();
    private List<Port> ownPorts;
    private long cycleNanos;
    private long lossNanos;
    private int maxDataSize = Readings.DEFAULT_MAX_DATA_SIZE;
    private long responseNanos = DEFAULT_RESPONSE.toNanos();
    private long delayedNanos = DEFAULT_DELAYED.toNanos();

    PnetBuilder(List<Port> ownPorts) {
        this.ownPorts = ownPorts;
    }

    /** The cycle time, from 50 µs to an hour. Compulsory. */
    public PnetBuilder cycle(Duration time) {
        cycleNanos = Periods.nanos("the cycle time", time);
        return this;
    }

    /** Adds a node whose id, from 1 to 125, is its address on network 1. */
    public PnetBuilder node(int id, PnetDevice device) {
        return node(id, device, Port.on(1, id));
    }

    /** Adds a node with an id from 1 to 65535 and its ports. The controller finds its route through the gateways. */
    public PnetBuilder node(int id, PnetDevice device, Port... ports) {
        if (id < 1 || id > LAST_ID || nodes.containsKey(id)) {
            throw new ConfigurationException("node " + id + ": each node needs an id of its own from 1 to " + LAST_ID);
        }
        nodes.put(id, new Node(id, device, checked(ports)));
        return this;
    }

    /** The controller's own ports, in place of address 125 on network 1. Not for devices. */
    public PnetBuilder ports(Port... ports) {
        if (ownPorts.isEmpty()) {
            throw new ConfigurationException("a device's ports are given with its node");
        }
        ownPorts = checked(ports);
        return this;
    }

    private static List<Port> checked(Port[] ports) {
        if (ports.length < 1 || ports.length > Port.MOST) {
            throw new ConfigurationException("a node has 1 to " + Port.MOST + " ports, not " + ports.length);
        }
        return List.of(ports);
    }

    /** The silence after which a node, or for a device its controller, is lost. Default: 100 ms, and at least 5 cycles. */
    public PnetBuilder lossTime(Duration time) {
        lossNanos = Periods.nanos("the loss time", time);
        return this;
    }

    /** MaxDataSize: the octets above which a controller reads and writes in segments, from 4 to 55. Default: 54. */
    public PnetBuilder maxDataSize(int octets) {
        if (octets < Integer.BYTES || octets > Readings.LARGEST_MAX_DATA_SIZE) {
            throw new ConfigurationException(
                    "MaxDataSize is from 4 to " + Readings.LARGEST_MAX_DATA_SIZE + ", not " + octets);
        }
        maxDataSize = octets;
        return this;
    }

    /** How long a controller waits for a response or an acknowledgement, trying ten times; to 15 s. Default: 200 ms. */
    public PnetBuilder responseTimeout(Duration time) {
        responseNanos = Periods.nanos("the response timeout", time, Settings.LONGEST_WAIT);
        return this;
    }

    /** How long it waits in all for a response that a gateway or a slow variable has announced; to 15 s. Default: 2 s. */
    public PnetBuilder delayedAnswerTimeout(Duration time) {
        delayedNanos = Periods.nanos("the delayed answer timeout", time, Settings.LONGEST_WAIT);
        return this;
    }

    /**
     * Chooses what happens when a node is lost, and gives the plan.
     *
     * @throws ConfigurationException if a setting is missing, an address is taken twice or a node cannot be reached
     */
    public NetworkPlan onNodeLoss(LossPolicy policy) {
        if (nodes.isEmpty()) {
            throw new ConfigurationException("the plan needs a node");
        }
        Settings settings = new Settings(
                cycleNanos,
                Periods.lossCycles(lossNanos, cycleNanos),
                maxDataSize,
                responseNanos,
                Math.max(responseNanos, delayedNanos));
        return Plans.of(new PnetProtocol(settings, ownPorts, List.copyOf(nodes.values())), policy);
    }
}
