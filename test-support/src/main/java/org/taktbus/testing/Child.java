package org.taktbus.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A process that a test started. Its output goes to files, and closing ends it. */
public final class Child implements AutoCloseable {
    /** How a process ended. */
    public record Result(int status, String out, String err) {}

    private final List<String> command;
    private final Path out;
    private final Path err;
    private final Process process;

    private Child(List<String> command) throws IOException {
        this.command = command;
        out = Files.createTempFile("takt-test", ".out");
        err = Files.createTempFile("takt-test", ".err");
        process = new ProcessBuilder(command)
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        process.getOutputStream().close();
    }

    /** Starts a command. */
    public static Child start(List<String> command) {
        try {
            return new Child(command);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Runs a command to its end, for at most two minutes. */
    public static Result run(List<String> command) {
        try (Child child = start(command)) {
            return child.await(Duration.ofMinutes(2));
        }
    }

    /** Runs a command that must succeed, and gives its standard output. */
    public static String output(List<String> command) {
        Result result = run(command);
        if (result.status() != 0) {
            throw new AssertionError(command + " exited with " + result.status() + ":\n" + result.err() + result.out());
        }
        return result.out();
    }

    /** The command that runs a main class in a new JVM with the test's class path. */
    public static List<String> java(Class<?> main, String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@" + Needs.checkout().resolve("cli/jvm.options"),
                "--illegal-native-access=deny",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        command.addAll(List.of(arguments));
        return command;
    }

    /** The process, for signals. */
    public Process process() {
        return process;
    }

    /** What it has printed on standard output so far. */
    public String out() {
        return read(out);
    }

    /** What it has printed on standard error so far. */
    public String err() {
        return read(err);
    }

    /** Waits for its end; fails the test past the limit. */
    public Result await(Duration limit) {
        try {
            if (!process.waitFor(limit)) {
                throw new AssertionError(command + " did not end within " + limit + ":\n" + err() + out());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new AssertionError(e);
        }
        return new Result(process.exitValue(), out(), err());
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly().onExit().join();
        out.toFile().delete();
        err.toFile().delete();
    }
}
