package org.taktbus.cli.commission;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.taktbus.cli.console.Console;
import org.taktbus.cli.live.InterfaceOptions;
import org.taktbus.pnet.analysis.PnetSurvey;

/** Tries every address of network 1. A P-NET node has no identity to give. */
final class PnetScanner implements Scanner {
    @Override
    public List<Found> scan(InterfaceOptions link, Console console) {
        console.status("asking every address...");
        return PnetSurvey.of(link.provider(), Segment.TOOL).stream()
                .map(address -> new Found(address, "PRESENT", Map.of()))
                .toList();
    }

    @Override
    public List<String> configure(Found node, Path folder) {
        return List.of("# Add the device's variable list: no service reads it out.");
    }
}
