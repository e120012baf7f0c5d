package org.taktbus.engine.config;

import java.nio.file.Path;
import java.util.List;

/**
 * A whole text file, decoded as {@link TextSource} does.
 *
 * @param name what to call it in a complaint
 * @param text its content without a byte-order mark, each line ending in a line feed alone
 * @param warnings what had to be assumed
 */
public record TextFile(String name, String text, List<String> warnings) {
    /** Reads a file of at most this many octets. */
    public static TextFile read(Path file, int limit) {
        return TextSource.of(file, limit).whole();
    }

    /** Decodes octets. */
    public static TextFile decode(String name, byte[] octets) {
        return TextSource.of(name, octets).whole();
    }
}
