package org.taktbus.cli.commission;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.taktbus.cli.console.Console;
import org.taktbus.cli.live.InterfaceOptions;
import org.taktbus.rapienet.analysis.RapienetSurvey;
import org.taktbus.rapienet.model.Identity;

/** Asks every id for Identify and Status. */
final class RapienetScanner implements Scanner {
    @Override
    public List<Found> scan(InterfaceOptions link, Console console) {
        console.status("asking every node...");
        return RapienetSurvey.of(link.provider(), Segment.TOOL).stream()
                .map(RapienetScanner::found)
                .toList();
    }

    private static Found found(RapienetSurvey.Answer answer) {
        Identity identity = answer.identification().identity();
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("description", identity.description());
        facts.put("vendorId", "0x%08X".formatted(identity.vendorId()));
        facts.put("productCode", "0x%08X".formatted(identity.productCode()));
        facts.put("serialNumber", Long.toString(identity.serialNumber()));
        facts.put("macAddress", answer.identification().macAddress());
        return new Found(answer.identification().node(), answer.status().state().name(), facts);
    }

    @Override
    public List<String> configure(Found node, Path folder) {
        return List.of(
                "identity = { vendor-id = %s, product-code = %s }"
                        .formatted(
                                node.identity().getOrDefault("vendorId", "0"),
                                node.identity().getOrDefault("productCode", "0")),
                "# Add the device's object, transmit and receive lists: no service reads them out.");
    }
}
