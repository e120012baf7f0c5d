package org.taktbus.testing;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Wireshark's reading of a capture: the decoder that we did not write. */
public final class Tshark {
    private Tshark() {}

    /** One row per frame that passes the display filter; an absent field is empty, a repeated one comma-separated. */
    public static List<List<String>> fields(Path capture, String filter, String... fields) {
        List<String> command = new ArrayList<>(List.of(
                Needs.program("tshark").toString(), "-n", "-r", capture.toString(), "-Y", filter, "-T", "fields"));
        // Its heuristic takes some process data for a safety frame, and then finds that malformed.
        command.addAll(List.of("--disable-protocol", "opensafety"));
        for (String field : fields) {
            command.addAll(List.of("-e", field));
        }
        return Child.output(command)
                .lines()
                .map(line -> List.of(line.split("\t", -1)))
                .toList();
    }

    /** Number and summary of each frame that Wireshark finds malformed or in error. */
    public static List<List<String>> malformed(Path capture) {
        return fields(capture, "_ws.malformed || _ws.expert.severity == error", "frame.number", "_ws.col.Info");
    }
}
