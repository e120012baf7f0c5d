package org.taktbus.hse;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.text.Durations;
import org.taktbus.hse.net.Endpoint;
import org.taktbus.hse.plan.Addresses;
import org.taktbus.hse.plan.Model;
import org.taktbus.hse.plan.Node;
import org.taktbus.hse.plan.Settings;
import org.taktbus.hse.session.Limits;
import org.taktbus.hse.sm.Smk;

/** What the two builders gather and check alike. */
final class Draft {
    private static final Duration LEAST_LOSS_TIME = Duration.ofMillis(100);
    private static final int LOSS_CYCLES = 4;
    private static final Duration HOUR = Duration.ofHours(1);

    int sessions = 16;
    private final Addresses groups;
    private final List<Node> nodes = new ArrayList<>();
    private final Set<String> taken = new HashSet<>();
    private Duration cycle = Duration.ofMillis(100);
    private @Nullable Duration lossTime;
    private Duration responseTimeout = Duration.ofSeconds(2);
    private Duration inactivityTime;
    private Duration transmitDelay = Duration.ZERO;
    private Duration annunciationTime = Duration.ofSeconds(15);
    private int outstanding = 8;

    Draft(Groups groups, Duration inactivityTime) {
        this.groups = groups.addresses;
        this.inactivityTime = inactivityTime;
    }

    static int within(String what, int number, int least, int most) {
        if (number < least || number > most) {
            throw new ConfigurationException(what + " is " + least + " to " + most + ", not " + number);
        }
        return number;
    }

    private static Duration within(String what, Duration time, Duration least, Duration most) {
        if (time.compareTo(least) < 0 || time.compareTo(most) > 0) {
            throw new ConfigurationException(what + " is " + Durations.format(least) + " to " + Durations.format(most)
                    + ", not " + (time.abs().toDays() > 0 ? time : Durations.format(time)));
        }
        return time;
    }

    void cycle(Duration time) {
        cycle = within("HSE's cycle time", time, Duration.ofMillis(1), Duration.ofMinutes(1));
    }

    void lossTime(Duration time) {
        lossTime = within("the loss time", time, Duration.ofMillis(2), HOUR);
    }

    void responseTimeout(Duration time) {
        responseTimeout = within("the response time-out", time, Duration.ofMillis(10), Duration.ofMinutes(1));
    }

    void inactivityTime(Duration time) {
        if (time.toNanosPart() != 0) {
            throw new ConfigurationException("the inactivity time is in whole seconds");
        }
        inactivityTime = within("the inactivity time", time, Duration.ofSeconds(1), HOUR);
    }

    void transmitDelay(Duration time) {
        transmitDelay = within("the transmit delay", time, Duration.ZERO, Duration.ofMillis(Limits.MOST_DELAY_MILLIS));
    }

    void annunciationTime(Duration time) {
        annunciationTime = within("the annunciation time", time, Duration.ofMillis(Smk.LEAST_INTERVAL_MILLIS), HOUR);
    }

    void maxOutstanding(int count) {
        outstanding = within("the number of outstanding requests", count, 1, 32);
    }

    void node(int id, DeviceDescription description, Consumer<NodeOptions> settings, boolean played) {
        NodeOptions options = new NodeOptions(within("a node's id", id, 1, Smk.MOST_DEVICES), description.model);
        settings.accept(options);
        Node node = options.build();
        if (played && node.address() == 0) {
            throw new ConfigurationException(
                    "node " + id + " needs an address: a device binds only the one that it is given");
        }
        if ((groups.inputs() == null && !node.model().items(Model.Use.INPUT).isEmpty())
                || (groups.outputs() == null
                        && !node.model().items(Model.Use.OUTPUT).isEmpty())) {
            throw new ConfigurationException(
                    "node " + id + " has inputs or outputs, and the network has no multicast group for them");
        }
        List<String> claims = new ArrayList<>(List.of("the id " + id, "the tag '" + node.tag() + "'"));
        if (node.address() != 0) {
            claims.add("the address " + Endpoint.format(node.address()));
        }
        if (!node.deviceId().isEmpty()) {
            claims.add("the device id '" + node.deviceId() + "'");
        }
        node.model().published().forEach(item -> claims.add("the FDA address 0x%08X".formatted(node.fdaAddress(item))));
        Set<String> own = new HashSet<>();
        for (String claim : claims) {
            if (taken.contains(claim) || !own.add(claim)) {
                throw new ConfigurationException("node " + id + ": " + claim + " is used twice");
            }
        }
        taken.addAll(own);
        nodes.add(node);
    }

    Settings build() {
        Duration loss = lossTime != null
                ? lossTime
                : Collections.max(List.of(cycle.multipliedBy(LOSS_CYCLES), LEAST_LOSS_TIME));
        if (loss.compareTo(cycle.multipliedBy(2)) < 0) {
            throw new ConfigurationException(
                    "the loss time must be at least two cycles, " + Durations.format(cycle.multipliedBy(2)));
        }
        return new Settings(
                groups,
                cycle.toNanos(),
                loss.toNanos(),
                (int) annunciationTime.toMillis(),
                new Limits(
                        responseTimeout.toNanos(),
                        (int) inactivityTime.toSeconds(),
                        (int) transmitDelay.toMillis(),
                        outstanding,
                        sessions),
                List.copyOf(nodes),
                true);
    }
}
