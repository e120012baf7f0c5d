package org.taktbus.rapienet;

import java.time.Duration;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.LossPolicy;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.rapienet.model.RapienetDevice;
import org.taktbus.rapienet.model.Relationship;

/** Configures the devices that a program plays, on one thread. In their plan the objects of a TPDO are outputs. */
public final class DevicesBuilder {
    private final Draft draft = new Draft();
    private LossPolicy policy = LossPolicy.CONTINUE;

    DevicesBuilder() {}

    /** The controller's cycle time. Compulsory. */
    public DevicesBuilder cycle(Duration time) {
        draft.cycle(time);
        return this;
    }

    /** Plays a device with an id from 1 to 255. */
    public DevicesBuilder node(int id, RapienetDevice device) {
        draft.node(id, device);
        return this;
    }

    /** Adds a dedicated relationship. The plan gets the ends that lie on the nodes that it plays. */
    public DevicesBuilder relationship(Relationship relationship) {
        draft.relationship(relationship);
        return this;
    }

    /** How long a PDO that a device takes may be overdue. Default: 100 ms, and at least 5 cycles. */
    public DevicesBuilder lossTime(Duration time) {
        draft.lossTime(time);
        return this;
    }

    /** How long a device that is a client waits for a response. Default: 200 ms. */
    public DevicesBuilder responseTimeout(Duration time) {
        draft.responseTimeout(time);
        return this;
    }

    /** Chooses what happens to this program's outputs when a device drops out. By default they go on. */
    public DevicesBuilder onLoss(LossPolicy lossPolicy) {
        policy = lossPolicy;
        return this;
    }

    /**
     * The plan.
     *
     * @throws ConfigurationException if a setting is missing, or a subscription does not fit its publisher
     */
    public NetworkPlan build() {
        return draft.plan(false, policy);
    }
}
