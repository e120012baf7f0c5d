package org.taktbus.linux.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TuningTest {
    private static final String CPU = "sys/devices/system/cpu/";

    @TempDir
    Path root;

    private void write(String... pathsAndTexts) throws IOException {
        for (int i = 0; i < pathsAndTexts.length; i += 2) {
            Path file = root.resolve(pathsAndTexts[i]);
            Files.createDirectories(file.getParent());
            Files.writeString(file, pathsAndTexts[i + 1] + "\n");
        }
    }

    @BeforeEach
    void haveFourCpus() throws IOException {
        write(CPU + "online", "0-3", CPU + "isolated", "");
    }

    private Tuning on(int cpu) {
        return new Tuning(root, OptionalInt.of(cpu));
    }

    private static void assertLacking(Finding finding, String... words) {
        assertThat(finding.ok()).as(finding.detail()).isFalse();
        assertThat(finding.detail()).contains(words);
    }

    @Test
    void shouldTellARealTimeKernelAndASlowClock() throws IOException {
        String clock = "sys/devices/system/clocksource/clocksource0/current_clocksource";
        write("proc/sys/kernel/version", "#1 SMP PREEMPT_DYNAMIC Debian 6.1.0", clock, "hpet");
        assertLacking(on(3).preemption(), "PREEMPT_DYNAMIC, not PREEMPT_RT", "linux-image-rt");
        assertLacking(on(3).clockSource(), "hpet");
        write("proc/sys/kernel/version", "#1 SMP PREEMPT_RT Debian 6.1.0", clock, "tsc");
        assertThat(List.of(on(3).preemption(), on(3).clockSource())).allMatch(Finding::ok);
    }

    @Test
    void shouldWantTheWholeCoreIsolatedAndUsed() throws IOException {
        write(CPU + "cpu3/topology/thread_siblings_list", "1,3");
        assertLacking(new Tuning(root, OptionalInt.empty()).isolation(), "no CPU", "isolcpus=managed_irq,domain,1,3 ");
        assertLacking(on(4).isolation(), "not online", "0-3");
        write(CPU + "isolated", "2-3");
        assertLacking(on(3).isolation(), "shares its core");
        assertLacking(new Tuning(root, OptionalInt.empty()).isolation(), "--cpu 2");
        write("sys/fs/cgroup/cpuset.cpus.isolated", "1");
        assertThat(on(3).isolation().ok()).isTrue();
        assertLacking(on(0).isolation(), "CPU 0 is not isolated");
    }

    @Test
    void shouldJudgeTheGovernorOfTheCyclesCpuOnly() throws IOException {
        write(CPU + "cpu2/cpufreq/scaling_governor", "powersave", CPU + "cpu3/cpufreq/scaling_governor", "performance");
        assertLacking(new Tuning(root, OptionalInt.empty()).governor(), "governor powersave slows", "cpupower -c 2 ");
        assertThat(on(3).governor().ok()).isTrue();
    }

    @Test
    void shouldPassOverIdleStatesThatAreDisabledOrBarred() throws IOException {
        String idle = CPU + "cpu3/cpuidle/state";
        String limit = CPU + "cpu3/power/pm_qos_resume_latency_us";
        write(idle + "1/latency", "2", idle + "2/latency", "85", idle + "3/latency", "890", limit, "0");
        assertLacking(on(3).idleStates(), "890us", "cpupower -c 3 idle-set");
        write(idle + "3/disable", "1");
        assertLacking(on(3).idleStates(), "85us");
        for (String request : List.of("10", "n/a")) {
            write(limit, request);
            assertThat(on(3).idleStates().ok()).isTrue();
        }
    }

    @Test
    void shouldNameTheInterruptsThatReachTheCycle() throws IOException {
        write("proc/irq/9/smp_affinity_list", "0-3", "proc/irq/default_smp_affinity", "f");
        write("proc/irq/40/smp_affinity_list", "0-3", "proc/irq/40/effective_affinity_list", "3");
        Files.createDirectory(root.resolve("proc/irq/40/eth1-TxRx-0"));
        assertLacking(on(3).interrupts(), "takes IRQ 40 (eth1-TxRx-0). ", "irqaffinity=0-2");
        assertLacking(on(3).interruptsOf("eth1"), "/proc/irq/40/smp_affinity_list");
        assertThat(List.of(on(2).interrupts(), on(3).interruptsOf("eth"))).allMatch(Finding::ok);
        write("proc/irq/40/smp_affinity_list", "2", "proc/irq/40/effective_affinity_list", "2");
        assertThat(List.of(on(3).interrupts(), on(3).interruptsOf("eth1"))).allMatch(Finding::ok);
    }
}
