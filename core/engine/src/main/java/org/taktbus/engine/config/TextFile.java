package org.taktbus.engine.config;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.taktbus.engine.ConfigurationException;

/**
 * A text file as people save it.
 *
 * @param name what to call it in a complaint
 * @param text its content without a byte-order mark, each line ending in a line feed alone
 * @param warnings what had to be assumed
 */
public record TextFile(String name, String text, List<String> warnings) {
    private static final Charset LEGACY = Charset.forName("windows-1252");
    private static final Pattern DECLARED = Pattern.compile("\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"']([\\w.-]+)[\"']");
    private static final int DECLARATION_SIZE = 200;

    /** Reads a file of at most this many octets. */
    public static TextFile read(Path file, int limit) {
        return decode(file.toString(), InputFiles.read(file, limit));
    }

    /**
     * Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. What is none of these is read in the encoding
     * that its XML declaration names or else, with a warning, as Windows-1252.
     */
    public static TextFile decode(String name, byte[] octets) {
        Charset unicode = unicodeForm(octets);
        ByteBuffer in = ByteBuffer.wrap(octets);
        List<String> warnings = new ArrayList<>();
        String text;
        try {
            text = unicode.newDecoder().decode(in).toString();
        } catch (CharacterCodingException e) {
            long line = 1
                    + new String(octets, 0, in.position(), unicode)
                            .chars()
                            .filter(c -> c == '\n')
                            .count();
            if (!unicode.equals(StandardCharsets.UTF_8)) {
                throw new ConfigurationException(name + ":" + line + ": broken " + unicode + ", or not a text file", e);
            }
            int start = octets.length >= 3 && ByteBuffer.wrap(octets).getShort() == (short) 0xEFBB ? 3 : 0;
            Optional<Charset> declared = declared(octets);
            text = new String(octets, start, octets.length - start, declared.orElse(LEGACY));
            if (declared.isEmpty()) {
                warnings.add(
                        name + ":" + line + ": not UTF-8, so read as Windows-1252; if that is wrong, save it as UTF-8");
            }
        }
        return new TextFile(name, tidy(name, text), List.copyOf(warnings));
    }

    private static Charset unicodeForm(byte[] octets) {
        if (octets.length < Integer.BYTES) {
            return StandardCharsets.UTF_8;
        }
        int head = ByteBuffer.wrap(octets).getInt();
        if (head == 0xFFFE0000 || (head & 0x00FFFFFF) == 0) {
            return StandardCharsets.UTF_32LE;
        }
        if (head >>> 16 == 0) {
            return StandardCharsets.UTF_32BE;
        }
        if (head >>> 16 == 0xFFFE || octets[1] == 0) {
            return StandardCharsets.UTF_16LE;
        }
        return head >>> 16 == 0xFEFF || octets[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
    }

    private static Optional<Charset> declared(byte[] octets) {
        Matcher declaration =
                DECLARED.matcher(new String(octets, 0, Math.min(octets.length, DECLARATION_SIZE), LEGACY));
        if (!declaration.lookingAt()) {
            return Optional.empty();
        }
        return Optional.ofNullable(Charset.forName(declaration.group(1), null))
                .filter(charset -> !charset.name().matches("(x-)?UTF.*|US-ASCII"));
    }

    /** Drops what editors and copying leave at the ends: marks in front, zeros and the DOS end mark behind. */
    private static String tidy(String name, String text) {
        int start = 0;
        int end = text.length();
        while (start < end && text.charAt(start) == '\uFEFF') {
            start++;
        }
        while (end > start && (text.charAt(end - 1) == 0 || text.charAt(end - 1) == 0x1A)) {
            end--;
        }
        String body = text.substring(start, end);
        if (body.indexOf(0) >= 0) {
            throw new ConfigurationException(name + ": not a text file");
        }
        return body.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', '\n');
    }
}
