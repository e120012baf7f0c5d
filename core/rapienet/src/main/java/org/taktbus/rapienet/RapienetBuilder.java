package org.taktbus.rapienet;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.LossPolicy;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.runtime.Plans;
import org.taktbus.engine.spi.Periods;
import org.taktbus.rapienet.model.RapienetDevice;
import org.taktbus.rapienet.model.Relationship;
import org.taktbus.rapienet.station.RapienetProtocol;
import org.taktbus.rapienet.station.Settings;

/** Collects the settings of a controller or of devices. Both take the same cycle, nodes and relationships. For one thread. */
public final class RapienetBuilder {
    private static final Duration DEFAULT_RESPONSE = Duration.ofMillis(200);

    private final boolean controller;
    private final Map<Integer, RapienetDevice> devices = new LinkedHashMap<>();
    private final Map<Integer, Relationship> relationships = new LinkedHashMap<>();
    private long cycleNanos;
    private long lossNanos;
    private long responseNanos = DEFAULT_RESPONSE.toNanos();

    RapienetBuilder(boolean controller) {
        this.controller = controller;
    }

    /** The cycle time, from 50 µs to an hour. Compulsory. */
    public RapienetBuilder cycle(Duration time) {
        cycleNanos = Periods.nanos("the cycle time", time);
        return this;
    }

    /** Adds a device with an id from 1 to 255. */
    public RapienetBuilder node(int id, RapienetDevice device) {
        if (id < 1 || id > RapienetDevice.LAST_NODE || devices.putIfAbsent(id, device) != null) {
            throw new ConfigurationException(
                    "node " + id + ": each device needs an id of its own from 1 to " + RapienetDevice.LAST_NODE);
        }
        return this;
    }

    /** Adds a dedicated relationship. The plan gets the ends that lie on the nodes that it plays. */
    public RapienetBuilder relationship(Relationship relationship) {
        if (relationships.putIfAbsent(relationship.number(), relationship) != null) {
            throw new ConfigurationException("relationship " + relationship.number() + " is declared twice");
        }
        return this;
    }

    /** How long a PDO may be overdue before its node is lost. Default: 100 ms, and at least 5 cycles. */
    public RapienetBuilder lossTime(Duration time) {
        lossNanos = Periods.nanos("the loss time", time);
        return this;
    }

    /** How long a client waits for a response; it is looked at once a cycle. Default: 200 ms. */
    public RapienetBuilder responseTimeout(Duration time) {
        responseNanos = Periods.nanos("the response timeout", time);
        return this;
    }

    /**
     * Chooses what happens when a node is lost, and gives the plan.
     *
     * @throws ConfigurationException if a setting is missing, or a subscription does not fit its publisher
     */
    public NetworkPlan onNodeLoss(LossPolicy policy) {
        if (devices.isEmpty()) {
            throw new ConfigurationException("the plan needs a node");
        }
        Settings settings = new Settings(cycleNanos, Periods.lossCycles(lossNanos, cycleNanos), responseNanos);
        return Plans.of(
                new RapienetProtocol(controller, settings, devices, List.copyOf(relationships.values())), policy);
    }
}
