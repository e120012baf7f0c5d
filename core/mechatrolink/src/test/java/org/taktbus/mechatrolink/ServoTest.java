package org.taktbus.mechatrolink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.taktbus.engine.NodePlan;
import org.taktbus.engine.NodeState;
import org.taktbus.mechatrolink.service.SlaveService;

/** The servo profile through its process variables. */
class ServoTest {
    private static final int INTERPOLATE = 0x34;
    private static final int VELCTRL = 0x3C;
    private static final int TRQCTRL = 0x3D;
    private static final int SV_ON_BIT = 1 << 13;

    private static void set(Rig rig, String name, long value) {
        NodePlan node = rig.master.plan().node(3);
        boolean flag = name.equals("ServoOn") || name.equals("AlarmClear");
        rig.master
                .execute(cycle -> {
                    if (flag) {
                        node.bitOutput(name).set(cycle, value != 0);
                    } else {
                        node.intOutput(name).set(cycle, value);
                    }
                })
                .await(Rig.LONG);
        rig.run(5);
    }

    private static long get(Rig rig, String name) {
        return rig.master.plan().node(3).intInput(name).get(rig.master.snapshot());
    }

    private static boolean isOn(Rig rig) {
        return (get(rig, "SVCMD_STAT") & SV_ON_BIT) != 0;
    }

    private static Rig moving(SlaveDescription servo) {
        Rig rig = Rig.of(servo);
        set(rig, "ServoOn", 1);
        set(rig, "VREF", 10_000);
        set(rig, "Motion", VELCTRL);
        rig.run(20);
        return rig;
    }

    @Test
    void shouldFollowEachMotionCommand() {
        try (Rig rig = moving(SlaveDescription.servo().withMonitor(5).withUnits(2, 1000))) {
            assertThat(get(rig, "MONITOR")).as("FSPD").isEqualTo(10_000);
            long before = get(rig, "APOS");
            rig.run(100);
            assertThat(get(rig, "APOS") - before).isBetween(1999L, 2001L);
            set(rig, "TQREF", -1);
            set(rig, "Motion", TRQCTRL);
            rig.run(95);
            // A thousandth of 1e8 counts/s² for 0.1 s, and friction, take 11,400 of 20,000 counts/s away.
            assertThat(get(rig, "MONITOR")).isBetween(4200L, 4450L);
            set(rig, "TPOS", 4000);
            set(rig, "Motion", INTERPOLATE);
            rig.run(50);
            assertThat(get(rig, "APOS")).isEqualTo(4000);
            set(rig, "ServoOn", 0);
            assertThat(isOn(rig)).isFalse();
        }
    }

    @Test
    void shouldStopWhenTheMasterStallsAndStayOffUntilSwitchedOnAnew() {
        try (Rig rig = moving(SlaveDescription.servo())) {
            NodePlan servo = rig.devices.plan().node(3);
            rig.masterPort.stall(Duration.ofMillis(50));
            rig.run(3);
            assertThat(servo.bitInput("ServoOn").get(rig.devices.snapshot())).isFalse();
            rig.run(10);
            long stopped = servo.intInput("APOS").get(rig.devices.snapshot());
            rig.run(100);
            assertThat(rig.master.node(3).state()).isEqualTo(NodeState.OPERATIONAL);
            assertThat(rig.master.events()).anyMatch(event -> event.message().contains("comm_alm 9"));
            assertThat(rig.commands().alarmHistory(3).await(Rig.LONG)).containsExactly(0x0E60);
            assertThat(get(rig, "APOS")).isEqualTo(stopped);
            set(rig, "ServoOn", 0);
            set(rig, "ServoOn", 1);
            rig.run(10);
            assertThat(get(rig, "APOS")).isGreaterThan(stopped);
        }
    }

    @Test
    void shouldShowAndClearAnAlarmWithoutRestarting() {
        try (Rig rig = moving(SlaveDescription.servo(PduForm.ENHANCED_32))) {
            rig.devices.service(SlaveService.class).raiseAlarm(3, 0x710).await(Rig.LONG);
            rig.run(5);
            assertThat(get(rig, "ALARM")).isEqualTo(0x710);
            assertThat(isOn(rig)).isFalse();
            set(rig, "AlarmClear", 1);
            assertThat(get(rig, "ALARM")).isZero();
            assertThat(isOn(rig)).isFalse();
        }
    }

    @Test
    void shouldReachParametersInMotionOnlyThroughASubCommand() {
        try (Rig wide = moving(SlaveDescription.servo().withParameter(0x100, Rig.u16(400)));
                Rig narrow = moving(SlaveDescription.servo(PduForm.ENHANCED_32).withParameter(0x100, Rig.u16(400)))) {
            wide.write("parameter/0x100", Rig.u16(7));
            assertThat(wide.commands()
                            .executeSub(3, Rig.hex("40 000000 0001 02 10"))
                            .await(Rig.LONG))
                    .startsWith(Rig.hex("40 040000 0001 02 10 0700"));
            assertThat(get(wide, "RCMD")).isEqualTo(VELCTRL);
            assertThatThrownBy(() -> narrow.read("parameter/0x100")).hasMessageContaining("sub-command");
            set(narrow, "ServoOn", 0);
            assertThat(narrow.read("parameter/0x100")).isEqualTo(Rig.u16(400));
        }
    }

    @Test
    void shouldCommandUnverifiedMotionOnlyAfterTheOptIn() {
        try (Rig closed = Rig.of(SlaveDescription.servo());
                Rig rig = Rig.of(SlaveDescription.servo().withUnverifiedMotion())) {
            assertThatThrownBy(() -> closed.commands().posing(3, 1, 1, 1)).hasMessageContaining("withUnverifiedMotion");
            assertThatThrownBy(() -> closed.commands().feed(3, 1, 1)).hasMessageContaining("unverified");
            assertThatThrownBy(() -> rig.commands().posing(3, 1, 1, 1).await(Rig.LONG))
                    .hasMessageContaining("cmd_alm A");
            set(rig, "ServoOn", 1);
            rig.commands().posing(3, -5000, 50_000, 1_000_000).await(Rig.LONG);
            rig.run(70);
            assertThat(get(rig, "APOS")).isBetween(-3000L, -2000L);
            rig.run(130);
            assertThat(get(rig, "APOS")).isEqualTo(-5000);
            rig.commands().feed(3, 10_000, 10_000_000).await(Rig.LONG);
            rig.run(100);
            assertThat(get(rig, "APOS")).isBetween(-4100L, -3900L);
        }
    }
}
