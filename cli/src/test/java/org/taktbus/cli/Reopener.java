package org.taktbus.cli;

import com.google.gson.Gson;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.LossPolicy;
import org.taktbus.engine.Network;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.RunOptions;
import org.taktbus.linux.Links;
import org.taktbus.linux.sys.KernelFiles;
import org.taktbus.powerlink.DeviceDescription;
import org.taktbus.powerlink.Powerlink;

/** Takes a network to OPERATIONAL and closes it, again and again, and prints what the process holds. */
final class Reopener {
    private static final DeviceDescription IO = DeviceDescription.sampleIo();
    private static final Duration CYCLE = Duration.ofMillis(2);

    private record Held(long descriptors, long threads, long mappedBytes, long bufferBytes, long bpfObjects) {}

    private Reopener() {}

    public static void main(String[] arguments) throws InterruptedException {
        Path folder = Path.of(arguments[1]);
        Map<String, Held> held = new LinkedHashMap<>();
        cycle(folder, () -> held.put("open", measure()));
        held.put("before", settled());
        for (int i = Integer.parseInt(arguments[0]); i > 0; i--) {
            cycle(folder, () -> {});
        }
        held.put("after", settled());
        System.out.println(new Gson().toJson(held));
    }

    private static void cycle(Path folder, Runnable whileOpen) {
        RunOptions plain =
                RunOptions.defaults().withWarmUp(false).withSpin(Duration.ZERO).withListener(_ -> {});
        RunOptions full = plain.withRecording(folder.resolve("run.pcapng"))
                .withFlightRecorder(folder)
                .withSharing(folder.resolve("shared"));
        NetworkPlan controller = Powerlink.managingNode()
                .cycle(CYCLE)
                .listenTime(CYCLE)
                .lossTime(Duration.ofSeconds(1))
                .node(1, IO)
                .onNodeLoss(LossPolicy.CONTINUE);
        try (Network _ = Powerlink.devices().node(1, IO).build().open(Links.afPacket("cn0"), plain, CycleHandler.NONE);
                Network network = controller.open(Links.afXdp("mn0"), full, CycleHandler.NONE)) {
            network.awaitOperational(Duration.ofMinutes(1));
            whileOpen.run();
        }
    }

    /** A closed network's addresses stay reserved until the collector has found no view of them. */
    private static Held settled() throws InterruptedException {
        Held last = null;
        for (int same = 0; same < 3; ) {
            System.gc();
            Thread.sleep(60);
            Held now = measure();
            same = now.equals(last) ? same + 1 : 0;
            last = now;
        }
        return last;
    }

    private static Held measure() {
        List<Path> descriptors = KernelFiles.list(Path.of("/proc/self/fd"));
        try (Stream<String> maps = Files.lines(Path.of("/proc/self/maps"))) {
            return new Held(
                    descriptors.size(),
                    KernelFiles.list(Path.of("/proc/self/task")).size(),
                    maps.filter(line -> !line.endsWith("]"))
                            .map(line -> line.split("[- ]", 3))
                            .mapToLong(range -> Long.parseLong(range[1], 16) - Long.parseLong(range[0], 16))
                            .sum(),
                    ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                            .mapToLong(BufferPoolMXBean::getMemoryUsed)
                            .sum(),
                    descriptors.stream()
                            .flatMap(link -> KernelFiles.linkName(link).stream())
                            .filter(name -> name.contains("bpf"))
                            .count());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
