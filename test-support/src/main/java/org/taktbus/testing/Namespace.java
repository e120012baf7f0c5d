package org.taktbus.testing;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.ValueLayout;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One of {@link Namespaces}. A thread of this process lives in it and keeps it, so that a crash leaves nothing behind. */
public final class Namespace {
    private static final int CLONE_NEWNET = 0x4000_0000;

    private final ExecutorService resident = Executors.newSingleThreadExecutor(
            Thread.ofPlatform().daemon().name("namespace").factory());
    private final List<Child> children = new ArrayList<>();
    private final String threadId;

    Namespace() {
        Needs.that(call(Namespace::unshare), "needs the right to create network namespaces");
        threadId = call(() -> {
            // IPv6 would add frames of its own to every capture.
            Path ipv6 = Path.of("/proc/sys/net/ipv6/conf/default/disable_ipv6");
            if (Files.isWritable(ipv6)) {
                Files.writeString(ipv6, "1");
            }
            return String.valueOf(
                    Files.readSymbolicLink(Path.of("/proc/thread-self")).getFileName());
        });
    }

    @SuppressWarnings("restricted")
    private static boolean unshare() {
        Linker linker = Linker.nativeLinker();
        try {
            return (int) linker.downcallHandle(
                                    linker.defaultLookup().findOrThrow("unshare"),
                                    FunctionDescriptor.of(ValueLayout.JAVA_INT, ValueLayout.JAVA_INT))
                            .invokeExact(CLONE_NEWNET)
                    == 0;
        } catch (Throwable e) {
            throw new AssertionError(e);
        }
    }

    String threadId() {
        return threadId;
    }

    /** Runs work inside and waits for it. A link that it opens stays inside, whichever thread uses it afterwards. */
    public <T> T call(Callable<T> work) {
        try {
            return resident.submit(work).get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new AssertionError(e);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof RuntimeException failure) {
                throw failure;
            }
            throw new AssertionError(e.getCause());
        }
    }

    /** A command that runs another inside, for {@link Child#run} and {@link Child#output}. */
    public List<String> command(List<String> command) {
        List<String> entering = List.of(Needs.program("nsenter").toString(), "--net=/proc/" + threadId + "/ns/net");
        return Stream.concat(entering.stream(), command.stream()).toList();
    }

    /** Starts a command inside. It is ended with the namespace at the latest. */
    public Child start(List<String> command) {
        Child child = Child.start(command(command));
        children.add(child);
        return child;
    }

    /** Runs ip(8) inside once for each line of arguments, and gives the output. */
    public String ip(String... lines) {
        return Arrays.stream(lines).map(line -> run("ip " + line)).collect(Collectors.joining());
    }

    /** Runs a program that must succeed, with arguments that are parted by spaces, and gives its output. */
    public String run(String line) {
        List<String> words = new ArrayList<>(List.of(line.split(" ", -1)));
        words.set(0, Needs.program(words.getFirst()).toString());
        return Child.output(command(words));
    }

    /** Takes an interface down. For the other end of its pair that is a pulled cable. */
    public void cut(String name) {
        ip("link set dev " + name + " down");
    }

    /** Undoes {@link #cut}. */
    public void mend(String name) {
        ip("link set dev " + name + " up");
    }

    void close() {
        children.forEach(Child::close);
        resident.shutdownNow();
    }
}
