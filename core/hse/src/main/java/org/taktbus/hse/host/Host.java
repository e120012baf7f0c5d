package org.taktbus.hse.host;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Pending;
import org.taktbus.engine.Value;
import org.taktbus.engine.spi.ObjectAccess;
import org.taktbus.hse.cycle.Bridge;
import org.taktbus.hse.net.Agent;
import org.taktbus.hse.net.Endpoint;
import org.taktbus.hse.plan.Node;
import org.taktbus.hse.plan.Settings;
import org.taktbus.hse.service.DeviceIdentity;
import org.taktbus.hse.service.HostListener;
import org.taktbus.hse.service.HseHost;
import org.taktbus.hse.service.LanSettings;
import org.taktbus.hse.service.LanStatistics;
import org.taktbus.hse.service.LanStatus;
import org.taktbus.hse.service.RemoteDevice;

/** A host, as the agent runs it: it finds the plan's nodes by their tags, and holds a session with each. */
public final class Host implements Agent.Role, HseHost, ObjectAccess {
    private static final long SEARCH_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** Searches without an answer before a node's absence is worth a warning. */
    private static final int QUIET_SEARCHES = 2;

    private final Agent agent;
    private final int group;
    private final boolean assigns;
    private final Manager manager;
    private final Reports reports;
    private final List<Peer> peers = new ArrayList<>();
    private final List<Transfers> transfers = new ArrayList<>();
    private final Map<Integer, FmsClient> clients = new LinkedHashMap<>();
    private final Map<String, Peer> byTag = new HashMap<>();
    private final Set<Peer> assigning = new HashSet<>();
    private long searchAt;
    private int searches;

    public Host(Settings settings, Bridge bridge) {
        agent = bridge.agent();
        group = settings.groups().management();
        assigns = settings.assigns();
        reports = new Reports(agent);
        for (Node node : settings.nodes()) {
            int position = peers.size();
            Peer peer = new Peer(
                    agent, node, settings.limits(), bridge.hostAddress(), phase -> bridge.setPhase(position, phase));
            Transfers own = new Transfers(peer, agent);
            peer.serveWith(request -> reports.serve(peer, own, request));
            peers.add(peer);
            transfers.add(own);
            byTag.put(node.tag(), peer);
            clients.put(node.id(), new FmsClient(agent, peer, own));
        }
        manager = new Manager(agent, settings, bridge.hostAddress(), this::onSeen);
        Endpoint reportGroup = settings.groups().reports();
        if (reportGroup != null) {
            agent.join(
                    reportGroup,
                    (from, datagram) -> reports.onDatagram(
                            from,
                            datagram,
                            peers.stream()
                                    .filter(peer -> peer.address() == from.address())
                                    .map(peer -> peer.node)
                                    .findFirst()
                                    .orElse(null)));
        }
    }

    private void onSeen(int address, DeviceIdentity identity) {
        Peer tagged = byTag.get(identity.tag());
        if (tagged != null) {
            tagged.onSeen(address, identity);
        } else if (assigns && identity.tag().isEmpty() && !identity.deviceId().isEmpty()) {
            peers.stream()
                    .filter(peer -> peer.node.deviceId().equals(identity.deviceId()) && peer.isSearching())
                    .forEach(peer -> assign(peer, identity));
        }
    }

    /** A device that the plan names by its id gets its tag from the host, whenever it has none. */
    private void assign(Peer peer, DeviceIdentity identity) {
        if (assigning.add(peer)) {
            var _ = manager.assign(identity, peer.node.tag(), peer.node.id()).whenComplete((_, failure) -> {
                assigning.remove(peer);
                if (failure != null) {
                    peer.warn(
                            "assignment-failed",
                            String.valueOf(Objects.requireNonNullElse(failure.getCause(), failure)
                                    .getMessage()));
                }
            });
        }
    }

    @Override
    public void start() {
        searchAt = agent.nanoTime();
    }

    @Override
    public void tick() {
        manager.tick();
        peers.forEach(Peer::tick);
        transfers.forEach(Transfers::tick);
        if (agent.nanoTime() >= searchAt) {
            searchAt = agent.nanoTime() + SEARCH_NANOS;
            if (peers.stream().anyMatch(Peer::isSearching)) {
                manager.search();
            }
            if (searches++ == QUIET_SEARCHES) {
                peers.stream()
                        .filter(Peer::isUnheard)
                        .forEach(peer -> peer.warn(
                                "not-found",
                                "no device with the tag '" + peer.node.tag() + "' answers on the group "
                                        + Endpoint.format(group) + ": check the tag and the group with takt scan"));
            }
        }
    }

    @Override
    public void leave() {
        peers.forEach(Peer::leave);
    }

    @Override
    public RemoteDevice device(int node) {
        return Node.lookUp(clients, node);
    }

    @Override
    public void setListener(HostListener listener) {
        reports.listener = Objects.requireNonNull(listener);
    }

    @Override
    public Pending<List<DeviceIdentity>> identifyAll(Duration time) {
        return agent.submit("identifying all devices", () -> manager.identifyAll(time));
    }

    @Override
    public Pending<DeviceIdentity> identify(String address) {
        return agent.submit("identifying " + address, () -> manager.identify(address));
    }

    @Override
    public Pending<List<String>> findTag(String tag, Duration time) {
        return agent.submit("finding the tag " + tag, () -> manager.findTag(tag, time));
    }

    @Override
    public Pending<Void> setAssignment(DeviceIdentity device, String tag, int index) {
        return agent.submit("assigning a tag to " + device.address(), () -> manager.assign(device, tag, index));
    }

    @Override
    public Pending<Void> clearAssignment(DeviceIdentity device) {
        return agent.submit("clearing the assignment of " + device.address(), () -> manager.clearAssignment(device));
    }

    @Override
    public Pending<Void> clearAddress(DeviceIdentity device) {
        return agent.submit("clearing the address " + device.address(), () -> manager.clearAddress(device));
    }

    @Override
    public Pending<LanSettings> lanSettings(String address) {
        return agent.submit("reading the LAN settings of " + address, () -> manager.lanSettings(address));
    }

    @Override
    public Pending<LanSettings> setLanSettings(String address, LanSettings settings) {
        return agent.submit("writing the LAN settings of " + address, () -> manager.setLanSettings(address, settings));
    }

    @Override
    public Pending<LanStatistics> lanStatistics(String address) {
        return agent.submit("reading the LAN statistics of " + address, () -> manager.lanStatistics(address));
    }

    @Override
    public Map<Integer, LanStatus> lanStatus() {
        return manager.statuses();
    }

    @Override
    public Pending<Value> read(int node, String object) {
        return device(node).read(object);
    }

    @Override
    public Pending<Void> write(int node, String object, Value value) {
        return device(node).write(object, value);
    }

    @Override
    public Optional<DataType> typeOf(int node, String object) {
        return peers.stream()
                .filter(peer -> peer.node.id() == node)
                .findFirst()
                .flatMap(peer -> peer.node.model().target(object))
                .map(target -> target.member().type().dataType());
    }
}
