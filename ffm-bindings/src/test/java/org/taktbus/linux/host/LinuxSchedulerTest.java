package org.taktbus.linux.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import org.junit.jupiter.api.Test;
import org.taktbus.engine.RunOptions;
import org.taktbus.engine.spi.Scheduler;
import org.taktbus.testing.Child;
import org.taktbus.testing.Needs;

class LinuxSchedulerTest {
    private static final long CYCLE = 1_000_000;

    /** Applies every setting to a thread of a new JVM, and prints what the kernel then says of it. */
    static final class Probe {
        private Probe() {}

        public static void main(String[] arguments) throws IOException {
            Scheduler scheduler =
                    ServiceLoader.load(Scheduler.class).findFirst().orElseThrow();
            Path self = Path.of("/proc")
                    .resolve(
                            Files.readSymbolicLink(Path.of("/proc/thread-self")).getFileName());
            scheduler.apply(RunOptions.defaults(), CYCLE).forEach(System.out::println);
            System.out.println("slack " + Files.readString(self.resolve("timerslack_ns")));
            if (Files.exists(self.resolve("sched"))) {
                System.out.println(Files.readString(self.resolve("sched")));
            }
            RunOptions all = RunOptions.defaults()
                    .withCpu(Integer.parseInt(arguments[0]))
                    .withPriority(7)
                    .withLockedMemory(true);
            scheduler.apply(all, CYCLE).forEach(System.out::println);
            System.out.println(Files.readString(self.resolve("status")));
            // proc_pid_stat(5): fields 40 and 41.
            String[] stat = Files.readString(self.resolve("stat")).split(" ", -1);
            System.out.println("priority " + stat[39] + " policy " + stat[40]);
        }
    }

    @Test
    void shouldPinRaiseAndLock() {
        Needs.root();
        assertThat(Child.output(Child.java(Probe.class, "0")))
                .startsWith("slack 1\n")
                .contains("Cpus_allowed_list:\t0\n", "priority 7 policy 1")
                .containsPattern("VmLck:\\s+[1-9]");
    }

    @Test
    void shouldShortenTheSliceOfAnOrdinaryThread() {
        Needs.root();
        String output = Child.output(Child.java(Probe.class, "0"));

        assumeThat(output).as("the kernel shows a thread's slice").contains("se.slice");
        assertThat(output).containsPattern("se.slice +: +500000\n");
    }

    @Test
    void shouldSayWhatEachRefusalCostsAndHowToMendIt() {
        Needs.root();
        List<String> command = new ArrayList<>(List.of(
                Needs.program("prlimit").toString(),
                "--rtprio=0",
                "--memlock=65536",
                Needs.program("setpriv").toString(),
                "--bounding-set=-sys_nice,-ipc_lock"));
        command.addAll(Child.java(Probe.class, "99999"));
        assertThat(Child.output(command))
                .contains(
                        "cannot be pinned to CPU 99999", "LimitRTPRIO=7", "the limit is 64 KiB", "priority 0 policy 0");
    }

    @Test
    void shouldWarnNearTheThrottlingLimitAndAvoidReachingIt() {
        Throttling usual = new Throttling(950_000, 1_000_000);
        assertThat(usual.warning(200_000, CYCLE)).isEmpty();
        assertThat(usual.isReached(800_000, CYCLE)).isFalse();
        assertThat(usual.warning(800_000, CYCLE).orElseThrow())
                .contains("may stop the cycle", "sched_rt_runtime_us=-1");
        assertThat(usual.isReached(950_000, CYCLE)).isTrue();
        assertThat(usual.warning(950_000, CYCLE).orElseThrow()).contains("stays at ordinary priority");
        assertThat(new Throttling(-1, 1_000_000).warning(CYCLE, CYCLE)).isEmpty();
    }
}
