package org.taktbus.pnet.real;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Pending;
import org.taktbus.engine.Value;
import org.taktbus.engine.spi.ObjectAccess;
import org.taktbus.engine.spi.Request;
import org.taktbus.engine.spi.RunContext;
import org.taktbus.pnet.ar.Location;
import org.taktbus.pnet.model.PnetDevice;
import org.taktbus.pnet.service.ErrorCode;
import org.taktbus.pnet.service.PnetException;

/** A device program's own reads and writes of the nodes that it plays. Access rights bind only the network. */
public final class LocalAccess implements ObjectAccess {
    private record Played(PnetDevice device, Variables variables) {}

    private final RunContext context;
    private final Map<Integer, Played> nodes = new LinkedHashMap<>();

    /** For no node yet. */
    public LocalAccess(RunContext context) {
        this.context = context;
    }

    /** Adds a node, before the run. */
    public void add(int node, PnetDevice device, Variables variables) {
        nodes.put(node, new Played(device, variables));
    }

    @Override
    public Pending<Value> read(int node, String object) {
        Location location = Location.of(played(node).device(), object);
        byte[] octets = new byte[location.packing().size()];
        return context.submit(new Copy<>(
                node, location, octets, false, () -> location.packing().fromWire(octets)));
    }

    @Override
    @SuppressWarnings("NullAway") // The port's Void is always null.
    public Pending<Void> write(int node, String object, Value value) {
        Location location = Location.of(played(node).device(), object);
        if (location.variable().isPolled()) {
            throw new ConfigurationException("'" + object + "' is cyclic data, which only a handler sets");
        }
        return context.submit(new Copy<Void>(node, location, location.packing().toWire(value), true, () -> null));
    }

    @Override
    public Optional<DataType> typeOf(int node, String object) {
        return Optional.of(Location.of(played(node).device(), object).type());
    }

    private Played played(int node) {
        Played played = nodes.get(node);
        if (played == null) {
            throw new ConfigurationException("the plan has no node " + node + "; it has " + nodes.keySet());
        }
        return played;
    }

    private final class Copy<T extends @Nullable Object> extends Request<T> {
        private final int node;
        private final Location location;
        private final MutableDirectBuffer memory;
        private final Variable variable;
        private final byte[] octets;
        private final boolean writes;
        private final Supplier<T> result;
        private int at;

        Copy(int node, Location location, byte[] octets, boolean writes, Supplier<T> result) {
            Variables variables = played(node).variables();
            this.node = node;
            this.location = location;
            this.memory = variables.memory();
            this.variable =
                    Objects.requireNonNull(variables.withId(location.variable().id()));
            this.octets = octets;
            this.writes = writes;
            this.result = result;
        }

        @Override
        public void begin(long now) {
            Fifo fifo = variable.fifo;
            at = fifo == null ? variable.start + location.offset() : writes ? fifo.add() : fifo.take();
            if (at >= 0 && writes) {
                memory.putBytes(at, octets);
            } else if (at >= 0) {
                memory.getBytes(at, octets);
            }
            finish();
        }

        @Override
        public T result() {
            if (at < 0) {
                throw new PnetException(describe(), ErrorCode.FIFO_FULL_OR_EMPTY.code());
            }
            return result.get();
        }

        @Override
        public String describe() {
            return (writes ? "writing " : "reading ") + location.variable().name() + " of node " + node;
        }
    }
}
