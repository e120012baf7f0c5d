package org.taktbus.hse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.taktbus.hse.Plant.GROUPS;
import static org.taktbus.hse.Plant.TANK;
import static org.taktbus.hse.Plant.WAIT;
import static org.taktbus.hse.Plant.assertRefused;
import static org.taktbus.hse.Plant.done;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.taktbus.engine.Network;
import org.taktbus.engine.NodeState;
import org.taktbus.engine.sim.SimulatedPort;
import org.taktbus.hse.service.DeviceIdentity;
import org.taktbus.hse.service.DeviceListener;
import org.taktbus.hse.service.HseDevices;
import org.taktbus.hse.service.LanSettings;
import org.taktbus.hse.service.LanStatistics;
import org.taktbus.hse.service.LanStatus;
import org.taktbus.hse.service.LocalDevice;

/** Finding, assigning and watching devices. */
class ManagementTest {
    private static final Duration MOMENT = Duration.ofMillis(50);

    @Test
    void shouldAssignAndClear() {
        try (Plant plant = new Plant(Hse.host(GROUPS))) {
            Network devices = plant.play(1, 1, NodeOptions::unassigned);
            LocalDevice local = devices.service(HseDevices.class).device(1);
            List<String> stored = new ArrayList<>();
            local.setListener(new DeviceListener() {
                @Override
                public void onAssignment(String tag, int index) {
                    stored.add(tag + "/" + index);
                }
            });
            DeviceIdentity blank = new DeviceIdentity("10.0.0.1", "TAKT-1", "", 0, false, false);
            assertThat(done(plant.host.identifyAll(MOMENT))).containsExactly(blank);
            assertThat(devices.node(1).phase()).isEqualTo("NO_TAG");
            assertThat(devices.counters()).containsEntry("reports-sent", 0L);

            done(plant.host.setAssignment(blank, "FT-101", 7));
            done(local.set("Limit", Plant.real(1)));
            assertThat(done(plant.host.findTag("FT-101", MOMENT))).containsExactly("10.0.0.1");
            assertThat(done(plant.host.findTag("FT-102", MOMENT))).isEmpty();
            assertRefused(plant.host.setAssignment(blank, "FT-102", 7), 5, 11);
            DeviceIdentity tagged = done(plant.host.identify("10.0.0.1"));
            assertRefused(plant.host.clearAddress(tagged), 5, 3);
            done(plant.host.clearAssignment(tagged));

            assertThat(stored).containsExactly("FT-101/7", "/0");
            assertThat(done(local.get("Limit"))).isEqualTo(Plant.real(80));
            assertThatThrownBy(() -> done(plant.host.identify("10.0.0.9"))).hasMessageContaining("no answer within 2s");
        }
    }

    @Test
    void shouldAssignTheDeviceThatThePlanNames() {
        try (Plant plant = new Plant(
                Hse.host(GROUPS).node(1, TANK, node -> node.tag("FT-101").deviceId("B")))) {
            plant.play(1, 1, node -> node.unassigned().deviceId("A"));
            plant.play(1, 2, node -> node.unassigned().deviceId("B"));
            plant.network.awaitOperational(WAIT);
            assertThat(done(plant.host.identifyAll(MOMENT)))
                    .extracting(DeviceIdentity::tag)
                    .containsExactly("", "FT-101");
        }
    }

    @Test
    void shouldTellOfADuplicateTag() {
        try (Plant plant =
                new Plant(Hse.host(GROUPS).node(1, DeviceDescription.builder().build()))) {
            Network first = plant.play(1, 1, node -> node.deviceId("A"));
            plant.network.awaitOperational(WAIT);
            Network second = plant.play(1, 2, node -> node.deviceId("B"));
            assertThat(done(plant.host.findTag("NODE-1", MOMENT))).hasSize(2);
            assertThat(done(plant.host.identifyAll(MOMENT)))
                    .extracting(DeviceIdentity::duplicateTag)
                    .containsExactly(false, true);
            assertThat(second.events()).anyMatch(event -> event.name().equals("duplicate-tag"));
            assertThat(plant.network.node(1).state()).isEqualTo(NodeState.OPERATIONAL);
            first.close();
            plant.network.runFor(Duration.ofSeconds(2));
            assertThat(plant.network.node(1).toString()).contains("FAILED (DUPLICATE_TAG)", "'B' at 10.0.0.2");
        }
    }

    @Test
    void shouldSayWhyANodeDoesNotCome() {
        try (Plant plant = new Plant(Hse.host(GROUPS)
                .node(1, TANK)
                .node(2, TANK, node -> node.address("10.0.0.9"))
                .node(3, TANK, node -> node.selector(9)))) {
            plant.play(2, 2, _ -> {});
            plant.play(3, 3, _ -> {});
            assertThatThrownBy(() -> plant.network.awaitOperational(Duration.ofMillis(2500)))
                    .hasMessageContainingAll(
                            "no device with the tag 'NODE-1'", "is at 10.0.0.2, not at 10.0.0.9", "(6/13): selector");
        }
    }

    @Test
    void shouldFindADeviceThatRestartsAtAnotherAddress() {
        try (Plant plant = new Plant(Hse.host(GROUPS).node(1, TANK))) {
            SimulatedPort port = plant.simulation.port();
            plant.play(port, GROUPS, 1, 1, _ -> {});
            plant.network.awaitOperational(WAIT);
            plant.network.runFor(Duration.ofSeconds(25));
            assertThat(plant.network.events())
                    .as("Idle keeps a session")
                    .noneMatch(event -> event.name().equals("session-ended"));

            port.kill();
            plant.network.runFor(Duration.ofMillis(300));
            plant.play(1, 2, _ -> {});
            assertThatThrownBy(() -> done(plant.host.device(1).read("Limit"))).hasMessageContaining("no answer");
            assertThat(plant.network.counters()).containsEntry("node-losses", 1L);
            plant.network.awaitOperational(WAIT);
            plant.network.runFor(Duration.ofSeconds(5));
            assertThat(done(plant.host.device(1).read("Limit"))).isEqualTo(Plant.real(80));
        }
    }

    @Test
    void shouldKeepTheStatusTable() {
        try (Plant plant = new Plant(Hse.host(GROUPS))) {
            SimulatedPort cable = plant.simulation.port();
            plant.play(1, 1, _ -> {});
            plant.play(32, 2, _ -> {});
            plant.play(cable, GROUPS, 33, 3, _ -> {});
            plant.network.runFor(Duration.ofMillis(2500));
            assertThat(plant.host.lanStatus().get(1))
                    .isEqualTo(new LanStatus("NODE-1", Set.of(32, 33), Set.of(), Set.of(), Set.of()));
            cable.cut();
            plant.network.runFor(Duration.ofSeconds(1));
            cable.restore();
            plant.network.runFor(Duration.ofSeconds(1));
            cable.cut();
            plant.network.runFor(Duration.ofSeconds(5));
            assertThat(plant.host.lanStatus().get(1).aToA()).containsExactly(32);
            LanStatistics statistics = done(plant.host.lanStatistics("10.0.0.1"));
            assertThat(List.of(statistics.missedA(), statistics.faultsA())).containsExactly(1L, 1L);

            LanSettings moved = new LanSettings(
                    3, 2, Duration.ofMillis(200), Duration.ofMillis(700), "239.255.0.5", "239.255.0.6", "", "");
            assertThat(done(plant.host.setLanSettings("10.0.0.1", moved)))
                    .isEqualTo(moved)
                    .isEqualTo(done(plant.host.lanSettings("10.0.0.1")));
            plant.network.runFor(Duration.ofSeconds(1));
            assertThat(plant.host.lanStatus().get(1).aToA()).isEmpty();
            assertRefused(
                    plant.host.setLanSettings(
                            "10.0.0.1",
                            new LanSettings(0, 0, Duration.ofMillis(1), Duration.ofSeconds(1), "", "", "", "")),
                    5,
                    4);
        }
    }
}
