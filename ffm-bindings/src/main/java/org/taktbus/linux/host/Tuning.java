package org.taktbus.linux.host;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.taktbus.engine.text.Printable;
import org.taktbus.linux.sys.KernelFiles;

/** How well the kernel is set up to keep a cycle, read from {@code /proc} and {@code /sys}. Nothing is changed. */
public final class Tuning {
    /** The longest wake-up from an idle state that passes, in microseconds. */
    private static final int IDLE_LATENCY = 10;

    /** Clocks that are read over a bus, through a system call. */
    private static final Set<String> SLOW_CLOCKS = Set.of("hpet", "acpi_pm", "jiffies", "refined-jiffies", "pit");

    private static final int MOST_NAMED = 4;

    private record Interrupt(String number, String name, BitSet allowed, BitSet effective) {}

    private final Path root;
    private final Path cpuFolder;
    private final OptionalInt chosen;
    private final BitSet online;
    private final BitSet isolated;

    /** Where the cycle would run: on the chosen CPU, else on an isolated one, else anywhere. */
    private final BitSet cpus = new BitSet();

    /** Reads the file system below a root, for a cycle thread that may be pinned to a CPU. */
    public Tuning(Path root, OptionalInt cpu) {
        this.root = root;
        chosen = cpu;
        cpuFolder = root.resolve("sys/devices/system/cpu");
        online = CpuList.read(cpuFolder.resolve("online"));
        isolated = CpuList.read(cpuFolder.resolve("isolated"));
        isolated.or(CpuList.read(root.resolve("sys/fs/cgroup/cpuset.cpus.isolated")));
        if (cpu.isPresent() && online.get(cpu.getAsInt())) {
            cpus.set(cpu.getAsInt());
        } else {
            cpus.or(isolated.isEmpty() ? online : isolated);
        }
    }

    /** Whether the kernel is PREEMPT_RT. */
    public Finding preemption() {
        List<String> words =
                List.of(text(root.resolve("proc/sys/kernel/version")).split(" ", -1));
        if (words.contains("PREEMPT_RT")
                || text(root.resolve("sys/kernel/realtime")).equals("1")) {
            return Finding.fine("the kernel is PREEMPT_RT");
        }
        String model = words.stream()
                .filter(word -> word.startsWith("PREEMPT"))
                .findFirst()
                .map(word -> word + ", ")
                .orElse("");
        return Finding.lacking(
                "the kernel is " + model + "not PREEMPT_RT, so its own work can delay a cycle by milliseconds",
                "Boot a real-time kernel (Debian: apt install linux-image-rt-amd64)");
    }

    /** Whether the cycle has a core to itself. */
    public Finding isolation() {
        if (chosen.isPresent() && !online.get(chosen.getAsInt())) {
            return Finding.lacking(
                    "CPU " + chosen.getAsInt() + " is not online", "Choose one of " + CpuList.format(online));
        }
        if (chosen.isEmpty() && !isolated.isEmpty()) {
            return Finding.lacking(
                    "CPU " + CpuList.format(isolated) + " is isolated, but the cycle is not pinned there",
                    "Give --cpu " + isolated.nextSetBit(0) + ", or name the CPU in the profile");
        }
        int cpu = chosen.orElse(Math.max(0, online.length() - 1));
        BitSet core = CpuList.read(folder(cpu).resolve("topology/thread_siblings_list"));
        core.set(cpu);
        if (core.stream().allMatch(isolated::get)) {
            return Finding.fine("CPU " + cpu + " is isolated");
        }
        String found = chosen.isEmpty()
                ? "no CPU is isolated"
                : "CPU " + cpu
                        + (isolated.get(cpu) ? " shares its core with one that is not isolated" : " is not isolated");
        String list = CpuList.format(core);
        return Finding.lacking(
                found + ", so other threads compete with the cycle",
                core.equals(online)
                        ? "Use a host with a second core"
                        : "Boot with isolcpus=managed_irq,domain," + list + " nohz_full=" + list + ", and give --cpu "
                                + cpu);
    }

    /** Whether the CPUs keep their full speed. */
    public Finding governor() {
        Set<String> governors = new TreeSet<>();
        BitSet scaling = new BitSet();
        cpus.stream()
                .forEach(cpu -> KernelFiles.read(folder(cpu).resolve("cpufreq/scaling_governor"))
                        .ifPresent(name -> {
                            governors.add(name);
                            scaling.set(cpu, !name.equals("performance"));
                        }));
        if (scaling.isEmpty()) {
            return Finding.fine(
                    governors.isEmpty()
                            ? "the kernel does not set the CPU's frequency; the firmware or a hypervisor may"
                            : "the governor is performance");
        }
        governors.remove("performance");
        return Finding.lacking(
                "the governor " + String.join(", ", governors) + " slows a CPU down between cycles",
                "Run cpupower -c " + CpuList.format(scaling) + " frequency-set -g performance");
    }

    /** Whether the CPUs stay out of idle states that are slow to leave. */
    public Finding idleStates() {
        BitSet sleepers = new BitSet();
        long worst = 0;
        for (int cpu : cpus.stream().toArray()) {
            long latency = deepestIdle(cpu);
            sleepers.set(cpu, latency > IDLE_LATENCY);
            worst = Math.max(worst, latency);
        }
        return sleepers.isEmpty()
                ? Finding.fine("the kernel uses no idle state that takes over " + IDLE_LATENCY + "us to leave")
                : Finding.lacking(
                        "an idle state takes " + worst + "us to leave",
                        "Run cpupower -c " + CpuList.format(sleepers) + " idle-set -D " + (IDLE_LATENCY + 1));
    }

    private long deepestIdle(int cpu) {
        // Zero there means no limit, and "n/a" that no latency at all is accepted.
        String request = text(folder(cpu).resolve("power/pm_qos_resume_latency_us"));
        long limit = request.equals("n/a") ? 0 : number(request) == 0 ? Long.MAX_VALUE : number(request);
        return KernelFiles.list(folder(cpu).resolve("cpuidle")).stream()
                .filter(state -> !text(state.resolve("disable")).equals("1"))
                .mapToLong(state -> number(text(state.resolve("latency"))))
                .filter(latency -> latency <= limit)
                .max()
                .orElse(0);
    }

    /** Whether the time can be read without the kernel. */
    public Finding clockSource() {
        String source = text(root.resolve("sys/devices/system/clocksource/clocksource0/current_clocksource"));
        return SLOW_CLOCKS.contains(source)
                ? Finding.lacking(
                        "the clock source is " + source + ", so each reading of the time is a slow system call",
                        "See dmesg for why the kernel does not trust the TSC, and update the firmware")
                : Finding.fine(
                        source.isEmpty()
                                ? "the kernel does not name its clock source"
                                : "the clock source is " + source);
    }

    /** Whether devices leave the cycle's CPUs alone. */
    public Finding interrupts() {
        List<Interrupt> near = allInterrupts().stream()
                .filter(each -> each.effective.intersects(cpus))
                .toList();
        if (near.isEmpty()) {
            return Finding.fine("no device interrupts CPU " + CpuList.format(cpus));
        }
        BitSet others = (BitSet) online.clone();
        others.andNot(cpus);
        return Finding.lacking(
                "CPU " + CpuList.format(cpus) + " takes " + name(near),
                others.isEmpty()
                        ? "Isolate a CPU for the cycle, and name the others in the boot parameter irqaffinity"
                        : "Boot with irqaffinity=" + CpuList.format(others) + ", and stop irqbalance");
    }

    /** Whether the interrupts that carry an interface's name each stay on one CPU. */
    public Finding interruptsOf(String iface) {
        List<Interrupt> own = allInterrupts().stream()
                .filter(each -> each.name.equals(iface) || each.name.startsWith(iface + "-"))
                .toList();
        List<Interrupt> roaming =
                own.stream().filter(each -> each.allowed.cardinality() > 1).toList();
        if (roaming.isEmpty()) {
            return Finding.fine(
                    own.isEmpty()
                            ? "no interrupt carries the name " + Printable.line(iface)
                            : "each of " + name(own) + " stays on one CPU");
        }
        return Finding.lacking(
                name(roaming) + " may move between CPUs",
                "Write the number of a quiet CPU, not the cycle's, to /proc/irq/" + roaming.getFirst().number
                        + "/smp_affinity_list" + (roaming.size() > 1 ? " and the others" : ""));
    }

    /** An interrupt that a driver uses has a folder with that driver's name for it. */
    private List<Interrupt> allInterrupts() {
        List<Interrupt> all = new ArrayList<>();
        for (Path irq : KernelFiles.list(root.resolve("proc/irq"))) {
            BitSet allowed = CpuList.read(irq.resolve("smp_affinity_list"));
            BitSet effective = CpuList.read(irq.resolve("effective_affinity_list"));
            KernelFiles.list(irq).stream()
                    .filter(Files::isDirectory)
                    .findFirst()
                    .ifPresent(user -> all.add(new Interrupt(
                            String.valueOf(irq.getFileName()),
                            String.valueOf(user.getFileName()),
                            allowed,
                            effective.isEmpty() ? allowed : effective)));
        }
        return all;
    }

    private static String name(List<Interrupt> interrupts) {
        return Printable.line(interrupts.stream()
                        .limit(MOST_NAMED)
                        .map(each -> each.number + " (" + each.name + ")")
                        .collect(Collectors.joining(", ", "IRQ ", "")))
                + (interrupts.size() > MOST_NAMED ? " and " + (interrupts.size() - MOST_NAMED) + " more" : "");
    }

    private Path folder(int cpu) {
        return cpuFolder.resolve("cpu" + cpu);
    }

    private static String text(Path file) {
        return KernelFiles.read(file).orElse("");
    }

    private static long number(String text) {
        return text.matches("\\d{1,18}") ? Long.parseLong(text) : 0;
    }
}
