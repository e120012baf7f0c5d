package org.taktbus.rapienet.files;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.LossPolicy;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.config.NetworkFile;
import org.taktbus.engine.config.ProtocolFiles;
import org.taktbus.engine.config.Table;
import org.taktbus.engine.config.TypeTable;
import org.taktbus.rapienet.Rapienet;
import org.taktbus.rapienet.RapienetBuilder;
import org.taktbus.rapienet.model.Pdo;
import org.taktbus.rapienet.model.RapienetDevice;
import org.taktbus.rapienet.model.Relationship;
import org.taktbus.rapienet.station.RapienetProtocol;

/** Makes Type 21 plans from a {@code network.toml}. */
public final class RapienetFiles implements ProtocolFiles {
    /** For the service loader. */
    public RapienetFiles() {}

    @Override
    public String protocol() {
        return RapienetProtocol.NAME;
    }

    @Override
    public NetworkPlan controller(NetworkFile file) {
        return plan(file, Rapienet.controller(), List.of(), file.lossPolicy());
    }

    @Override
    public NetworkPlan devices(NetworkFile file, List<Integer> nodes) {
        file.lossPolicy();
        return plan(file, Rapienet.devices(), nodes, LossPolicy.CONTINUE);
    }

    private static NetworkPlan plan(
            NetworkFile file, RapienetBuilder builder, List<Integer> wanted, LossPolicy policy) {
        Table root = file.root();
        Duration cycle = file.cycle();
        root.attempt("cycle", () -> builder.cycle(cycle));
        root.applyDuration("loss-time", builder::lossTime);
        root.applyDuration("response-timeout", builder::responseTimeout);
        TypeTable types = new TypeTable(root);
        Map<Integer, Table> tables = file.nodes(1, RapienetDevice.LAST_NODE);
        Map<Integer, RapienetDevice> devices = new LinkedHashMap<>();
        tables.forEach((id, table) -> devices.put(
                id, NetworkFile.like(table, devices).orElseGet(() -> DeviceTable.read(table, types, tables.keySet()))));
        for (Table table : root.tables("relationship")) {
            relationship(table, tables.keySet())
                    .ifPresent(found -> table.attempt("number", () -> builder.relationship(found)));
        }
        file.finish();
        for (int id : file.played(devices.keySet(), wanted)) {
            builder.node(id, Objects.requireNonNull(devices.get(id)));
        }
        Optional<NetworkPlan> plan = root.attempt("node", () -> builder.onNodeLoss(policy));
        file.finish();
        return plan.orElseThrow();
    }

    private static Optional<Relationship> relationship(Table table, Set<Integer> nodes) {
        table.require("number", "kind", "from", "to");
        Optional<Integer> number = table.integer("number", 1, Relationship.LAST_NUMBER);
        Optional<Relationship.Kind> kind = table.choice("kind", Relationship.Kind.class);
        Optional<Integer> from = table.integer("from", 0, RapienetDevice.LAST_NODE);
        List<Integer> to = table.integers("to", 0, RapienetDevice.LAST_NODE);
        from.ifPresent(node -> DeviceTable.checkDeclared(table, "from", node, nodes));
        to.forEach(node -> DeviceTable.checkDeclared(table, "to", node, nodes));
        if (number.isEmpty() || kind.isEmpty() || from.isEmpty() || !table.has("to")) {
            table.accept("every");
            return Optional.empty();
        }
        return table.attempt("to", () -> switch (kind.get()) {
            case PTC -> {
                if (to.size() != 1) {
                    throw new ConfigurationException("a ptc relationship has one server");
                }
                yield Relationship.pointToPoint(number.get(), from.get(), to.getFirst());
            }
            case MSU ->
                Relationship.scheduled(
                        number.get(),
                        from.get(),
                        to,
                        table.integer("every", 1, Pdo.LONGEST_INTERVAL).orElse(1));
            case MTU -> Relationship.triggered(number.get(), from.get(), to);
        });
    }
}
