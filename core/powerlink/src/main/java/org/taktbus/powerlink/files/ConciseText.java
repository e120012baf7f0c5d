package org.taktbus.powerlink.files;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.taktbus.engine.config.Problems;
import org.taktbus.engine.config.TextFile;
import org.taktbus.powerlink.concise.ConciseConfiguration;

/**
 * Reads openCONFIGURATOR's {@code mnobd.txt}, which has the fields of a concise configuration as numbers in hex: a count
 * alone in its line, or index, sub-index, size and value.
 */
final class ConciseText {
    private static final Pattern COUNT = Pattern.compile("\\p{XDigit}{8}");
    private static final Pattern WRITE =
            Pattern.compile("(\\p{XDigit}{4})\\s+(\\p{XDigit}{2})\\s+(\\p{XDigit}{8})(?:\\s+(\\p{XDigit}+))?");
    private static final int FIRST_DEVICE_OBJECT = 0x2000;

    private final ByteArrayOutputStream stored = new ByteArrayOutputStream();
    private final Problems problems;

    private ConciseText(Problems problems) {
        this.problems = problems;
    }

    static ConciseConfiguration read(TextFile file, Problems problems) {
        ConciseText reader = new ConciseText(problems);
        Iterator<String> lines = file.text().lines().iterator();
        for (int line = 1; lines.hasNext(); line++) {
            String text = lines.next();
            int comment = text.indexOf("//");
            reader.readLine(file.name() + ":" + line, (comment < 0 ? text : text.substring(0, comment)).strip());
        }
        problems.check();
        return ConciseConfiguration.parse(reader.stored.toByteArray(), file.name());
    }

    private void readLine(String where, String line) {
        Matcher write = WRITE.matcher(line);
        if (write.matches()) {
            readWrite(where, write);
        } else if (line.isEmpty() || COUNT.matcher(line).matches()) {
            append(line);
        } else {
            problems.add(where, "expected a count, or index, sub-index, size and value in hex");
        }
    }

    private void readWrite(String where, Matcher write) {
        int index = HexFormat.fromHexDigits(write.group(1));
        long size = HexFormat.fromHexDigitsToLong(write.group(3));
        String value = Objects.requireNonNullElse(write.group(4), "");
        boolean valueFollows = index == ConciseConfiguration.NODE_CONFIGURATIONS && value.isEmpty();
        // The file has no types, and no sample shows in which order it has the octets of a string.
        if (!valueFollows && size > Long.BYTES) {
            problems.add(
                    where,
                    "a value of " + size + " octets is no number, and its order is not certain: use the mnobd.cdc");
        } else if (!valueFollows && value.length() != 2 * size) {
            problems.add(where, "the size is " + size + " octets, but the value has " + value.length() + " digits");
        } else {
            if (size > 1 && index >= FIRST_DEVICE_OBJECT) {
                problems.warn(where, "the value is read as a number; if the object is a string, use the mnobd.cdc");
            }
            List.of(write.group(1), write.group(2), write.group(3), value).forEach(this::append);
        }
    }

    private void append(String number) {
        for (int end = number.length(); end > 0; end -= 2) {
            stored.write(HexFormat.fromHexDigits(number, end - 2, end));
        }
    }
}
