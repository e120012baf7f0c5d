package org.taktbus.mechatrolink;

import java.time.Duration;
import java.util.Objects;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.card.DataLinkSettings;
import org.taktbus.mechatrolink.plan.FollowerDraft;
import org.taktbus.mechatrolink.plan.Nodes;
import org.taktbus.mechatrolink.service.MessageResponder;

/** Declares a monitor or a C2 master. For one thread. A wrong setting throws a {@code ConfigurationException}. */
public final class MonitorBuilder {
    private final FollowerDraft draft;
    private final boolean takesMessages;

    MonitorBuilder(DataLinkSettings.Role role) {
        draft = new FollowerDraft(role);
        takesMessages = role == DataLinkSettings.Role.C2_MASTER;
    }

    /** Reads a slave's PDUs into the inputs {@code Command} and {@code Response}. It is OPERATIONAL while it responds. */
    public MonitorBuilder node(int id, SlaveDescription description) {
        draft.monitor(id, description.inner);
        return this;
    }

    /** Sets the transmission cycle to assume until the C1 master is heard. The default is 1 ms. */
    public MonitorBuilder cycle(Duration assumed) {
        draft.cycleNanos = Nodes.transmissionNanos(assumed);
        return this;
    }

    /** Answers the C1 master's messages. Only a C2 master gets any. */
    public MonitorBuilder onMessage(MessageResponder responder) {
        if (!takesMessages) {
            throw new ConfigurationException("a monitor has no address and gets no messages: declare a C2 master");
        }
        draft.responder = Objects.requireNonNull(responder);
        return this;
    }

    /** Makes the plan. */
    public NetworkPlan build() {
        return draft.plan();
    }
}
