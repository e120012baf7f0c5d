package org.taktbus.rapienet;

import java.time.Duration;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.LossPolicy;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.rapienet.model.RapienetDevice;
import org.taktbus.rapienet.model.Relationship;

/** Configures a controller, on one thread. */
public final class ControllerBuilder {
    private final Draft draft = new Draft();

    ControllerBuilder() {}

    /** The cycle time, from 50 µs to an hour. Compulsory. */
    public ControllerBuilder cycle(Duration time) {
        draft.cycle(time);
        return this;
    }

    /** Adds a device with an id from 1 to 255. */
    public ControllerBuilder node(int id, RapienetDevice device) {
        draft.node(id, device);
        return this;
    }

    /** Adds a dedicated relationship. The plan gets the ends that lie on node 0. */
    public ControllerBuilder relationship(Relationship relationship) {
        draft.relationship(relationship);
        return this;
    }

    /** How long a PDO may be overdue before its node is lost. Default: 100 ms, and at least 5 cycles. */
    public ControllerBuilder lossTime(Duration time) {
        draft.lossTime(time);
        return this;
    }

    /** How long a request waits for its response; it is looked at once a cycle. Default: 200 ms. */
    public ControllerBuilder responseTimeout(Duration time) {
        draft.responseTimeout(time);
        return this;
    }

    /**
     * Chooses what happens when a node is lost, and gives the plan.
     *
     * @throws ConfigurationException if a setting is missing, or a subscription does not fit its publisher
     */
    public NetworkPlan onNodeLoss(LossPolicy policy) {
        return draft.plan(true, policy);
    }
}
