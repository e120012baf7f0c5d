package org.taktbus.pnet.proxy;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.DataType;
import org.taktbus.engine.NetworkException;
import org.taktbus.engine.Pending;
import org.taktbus.engine.Value;
import org.taktbus.engine.spi.ObjectAccess;
import org.taktbus.engine.spi.RunContext;
import org.taktbus.pnet.apdu.Instruction;
import org.taktbus.pnet.ar.Location;
import org.taktbus.pnet.service.Endpoint;
import org.taktbus.pnet.service.PnetClient;
import org.taktbus.pnet.service.Target;

/** What other threads ask of a controller: endpoints of their own, and variables by name. */
public final class ClientServices implements PnetClient, ObjectAccess {
    private static final int BY_NAME_ENDPOINT = 18;
    private static final int FIRST_RESERVED = 32;
    private static final int RESERVABLE = 32;

    private record Remote(Peer peer, RequestQueue queue) {}

    private final Map<Integer, Remote> remotes = new LinkedHashMap<>();
    private final Queue<RequestQueue> free = new ConcurrentLinkedQueue<>();
    private final int ports;

    /** Adds the proxies that it needs. */
    public ClientServices(RunContext context, Proxies client, List<Peer> peers, int ports) {
        this.ports = ports;
        for (Peer peer : peers) {
            remotes.put(peer.id(), new Remote(peer, new RequestQueue(context, client, BY_NAME_ENDPOINT)));
        }
        for (int i = 0; i < RESERVABLE; i++) {
            free.add(new RequestQueue(context, client, FIRST_RESERVED + i));
        }
    }

    @Override
    public Endpoint reserve(int node) {
        return reserve(remote(node).peer().route());
    }

    @Override
    public Endpoint reserve(List<Integer> route) {
        List<Integer> checked = ReservedEndpoint.checked(route, ports);
        RequestQueue queue = free.poll();
        if (queue == null) {
            throw new NetworkException("all " + RESERVABLE + " endpoints are reserved; close one");
        }
        return new ReservedEndpoint(queue, ports, checked, () -> free.add(queue));
    }

    @Override
    public Pending<Value> read(int node, String object) {
        Remote remote = remote(node);
        Location location = Location.of(remote.peer().device(), object);
        String step = "reading " + object + " of node " + node;
        return remote.queue().submit(operation(remote, Instruction.LOAD, location), step, done -> {
            if (Instruction.hasActualError(done.controlStatus)) {
                throw new NetworkException(
                        step + " failed: the node marks the value as faulty; an Endpoint reads it all the same");
            }
            return location.packing().fromWire(ReservedEndpoint.received(done));
        });
    }

    @Override
    @SuppressWarnings("NullAway") // The port's Void is always null.
    public Pending<Void> write(int node, String object, Value value) {
        Remote remote = remote(node);
        Location location = Location.of(remote.peer().device(), object);
        Operation operation = operation(remote, Instruction.STORE, location);
        operation.data.putBytes(0, location.packing().toWire(value));
        return remote.queue().submit(operation, "writing " + object + " of node " + node, _ -> null);
    }

    @Override
    public Optional<DataType> typeOf(int node, String object) {
        return Optional.of(Location.of(remote(node).peer().device(), object).type());
    }

    private static Operation operation(Remote remote, int service, Location location) {
        return new Operation(
                remote.peer().route(),
                service,
                Target.variable(location.variable().id()).at(location.offset()),
                location.packing().size());
    }

    private Remote remote(int node) {
        Remote remote = remotes.get(node);
        if (remote == null) {
            throw new ConfigurationException("the plan has no node " + node + "; it has " + remotes.keySet());
        }
        return remote;
    }
}
