package org.taktbus.powerlink.plan;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Value;
import org.taktbus.engine.config.Problems;
import org.taktbus.engine.dictionary.Entry;
import org.taktbus.engine.dictionary.ObjectAddress;
import org.taktbus.powerlink.concise.Index;
import org.taktbus.powerlink.description.Catalog;
import org.taktbus.powerlink.description.Datum;
import org.taktbus.powerlink.description.Description;

/** Checks the values that a user wants written to a node at start-up. */
final class NodeParameters {
    private NodeParameters() {}

    /** Whether Takt derives an object's value, so that both sides agree on it. */
    static boolean isDerived(ObjectAddress address) {
        return Channel.isPdoObject(address.index())
                || switch (address.index()) {
                    case Index.CYCLE_LENGTH,
                            Index.VERIFY_CONFIGURATION,
                            Index.NODE_ASSIGNMENT,
                            Index.PRES_LIMITS,
                            Index.MULTIPLEX_ASSIGNMENT -> true;
                    case Index.CYCLE_TIMING -> address.subIndex() != Index.Timing.PRESCALER;
                    default -> false;
                };
    }

    /** The parameters by address, in the order given. */
    static Map<ObjectAddress, Value> check(NodeSettings node, Catalog catalog, Problems problems) {
        Map<ObjectAddress, Value> values = new LinkedHashMap<>();
        for (NodeSettings.Parameter parameter : node.parameters) {
            problems.succeeds(parameter.where(), () -> {
                Entry entry = writable(node.description, catalog, parameter.object());
                parameter.value().apply(entry.type()).ifPresent(value -> {
                    if (values.putIfAbsent(entry.address(), inRange(entry, value)) != null) {
                        throw new ConfigurationException(entry.address() + " is set twice");
                    }
                });
            });
        }
        return values;
    }

    private static Entry writable(Description device, Catalog catalog, String name) {
        Datum datum = catalog.resolve(
                name, other -> other.part() == 0 && other.entry().access().writable() && !isDerived(other.address()));
        if (datum.part() != 0) {
            throw new ConfigurationException(
                    "'" + name + "' is part of " + datum.address() + ", which is written as a whole");
        }
        if (!datum.entry().access().writable()) {
            throw new ConfigurationException("'" + name + "' is read-only");
        }
        if (!device.features().flag("SDOServer", true)) {
            throw new ConfigurationException("'" + name + "' cannot be written: the device has no SDO server");
        }
        if (isDerived(datum.address())) {
            throw new ConfigurationException(
                    "'" + name + "' cannot be a parameter: it follows from the network's settings and variables");
        }
        return datum.entry();
    }

    /** The value, if it is within the entry's limits. */
    static Value inRange(Entry entry, Value value) {
        Value low = entry.low();
        Value high = entry.high();
        if ((low != null && number(value).compareTo(number(low)) < 0)
                || (high != null && number(value).compareTo(number(high)) > 0)) {
            throw new ConfigurationException(entry.address() + " (" + entry.name() + ") takes"
                    + (low == null ? "" : " from " + low) + (high == null ? "" : " up to " + high) + ", not " + value);
        }
        return value;
    }

    private static BigDecimal number(Value value) {
        if (value.type().kind() == DataType.Kind.REAL) {
            double real = value.asDouble();
            return new BigDecimal(
                    Double.isNaN(real) ? Double.MAX_VALUE : Math.clamp(real, -Double.MAX_VALUE, Double.MAX_VALUE));
        }
        return value.type() == DataType.UNSIGNED64
                ? new BigDecimal(value.toString())
                : BigDecimal.valueOf(value.asLong());
    }
}
