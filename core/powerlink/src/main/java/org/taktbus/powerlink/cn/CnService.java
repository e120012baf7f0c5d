package org.taktbus.powerlink.cn;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.taktbus.powerlink.sdo.SdoService;

/** The application's side of a station. */
final class CnService {
    static void provide(Segment segment, List<ControlledNode> nodes, Inbox inbox) {
        Map<Integer, ControlledNode> byId = nodes.stream().collect(Collectors.toMap(node -> node.id, node -> node));
        SdoService.provide(
                segment.context,
                target -> byId.getOrDefault(target, nodes.getFirst()).sdo,
                target -> Optional.ofNullable(byId.get(target)).map(node -> node.values.dictionary));
    }
}
