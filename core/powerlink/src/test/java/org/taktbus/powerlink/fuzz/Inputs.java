package org.taktbus.powerlink.fuzz;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the fuzz targets share. */
final class Inputs {
    private Inputs() {}

    /** Seeded noise; {@code -Dtakt.seeds=N} makes more. */
    static Stream<byte[]> noise(int count, int length) {
        return IntStream.rangeClosed(1, Integer.getInteger("takt.seeds", count)).mapToObj(seed -> {
            byte[] octets = new byte[length];
            new SplittableRandom(seed).nextBytes(octets);
            return octets;
        });
    }

    private static byte[] resource(String name) {
        try (InputStream in = Inputs.class.getResourceAsStream(name)) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The sample device without its megabyte of storage, which would take most of each run to set up. */
    static byte[] smallIoFile() {
        String text = new String(resource("/format-1/io.xdd"), StandardCharsets.UTF_8)
                .replace(
                        "name=\"Storage\" objectType=\"7\" dataType=\"000F\"",
                        "name=\"Storage\" objectType=\"7\" dataType=\"000A\"");
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
