package org.taktbus.hse.host;

import static org.taktbus.hse.apdu.Field.AGING_TIME;
import static org.taktbus.hse.apdu.Field.COUNT16;
import static org.taktbus.hse.apdu.Field.CROSSED_CABLES;
import static org.taktbus.hse.apdu.Field.DEVICE_ID;
import static org.taktbus.hse.apdu.Field.DEVICE_INDEX;
import static org.taktbus.hse.apdu.Field.FAULTS_A;
import static org.taktbus.hse.apdu.Field.FAULTS_B;
import static org.taktbus.hse.apdu.Field.INTERFACE;
import static org.taktbus.hse.apdu.Field.INTERVAL;
import static org.taktbus.hse.apdu.Field.LAN_FLAGS;
import static org.taktbus.hse.apdu.Field.LAN_PORT;
import static org.taktbus.hse.apdu.Field.MAX_DEVICE_INDEX;
import static org.taktbus.hse.apdu.Field.MAX_DIFFERENCE;
import static org.taktbus.hse.apdu.Field.MISSED_A;
import static org.taktbus.hse.apdu.Field.MISSED_B;
import static org.taktbus.hse.apdu.Field.NETWORK_ADDRESS;
import static org.taktbus.hse.apdu.Field.PATH_STATUSES;
import static org.taktbus.hse.apdu.Field.PD_TAG;
import static org.taktbus.hse.apdu.Field.RECEIVED_A;
import static org.taktbus.hse.apdu.Field.RECEIVED_B;
import static org.taktbus.hse.apdu.Field.RECEIVE_A;
import static org.taktbus.hse.apdu.Field.RECEIVE_B;
import static org.taktbus.hse.apdu.Field.REPEAT_TIME;
import static org.taktbus.hse.apdu.Field.SEND_A;
import static org.taktbus.hse.apdu.Field.SEND_B;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.hse.apdu.Apdu;
import org.taktbus.hse.apdu.Body;
import org.taktbus.hse.apdu.Header;
import org.taktbus.hse.apdu.Kind;
import org.taktbus.hse.apdu.Service;
import org.taktbus.hse.net.Agent;
import org.taktbus.hse.net.Endpoint;
import org.taktbus.hse.net.Transport;
import org.taktbus.hse.plan.Settings;
import org.taktbus.hse.service.DeviceIdentity;
import org.taktbus.hse.service.LanSettings;
import org.taktbus.hse.service.LanStatistics;
import org.taktbus.hse.service.LanStatus;
import org.taktbus.hse.session.Calls;
import org.taktbus.hse.sm.Identities;
import org.taktbus.hse.sm.LanRedundancy;
import org.taktbus.hse.sm.Smk;

/** A host's side of system management and LAN redundancy, which take no session. */
final class Manager {
    private static final int AT_ONCE = 16;
    private static final int ALL_INTERFACES = 255;
    private static final int MOST_ANSWERS = 4096;

    /** Far from the ids of {@link Calls}. */
    private static final int FIRST_GROUP_ID = 0x4000_0000;

    private record Gathering(
            Service answer,
            int invokeId,
            long end,
            Map<Integer, Body> answers,
            CompletableFuture<Map<Integer, Body>> done) {}

    private final Agent agent;
    private final Settings settings;
    private final BiConsumer<Integer, DeviceIdentity> onSeen;
    private final Transport.Port port;
    private final Calls calls;
    private final List<Gathering> gatherings = new ArrayList<>();
    private final Map<Integer, LanStatus> statuses = new ConcurrentHashMap<>();
    private int groupId = FIRST_GROUP_ID;

    Manager(Agent agent, Settings settings, int address, BiConsumer<Integer, DeviceIdentity> onSeen) {
        this.agent = agent;
        this.settings = settings;
        this.onSeen = onSeen;
        this.port = agent.transport().bind(new Endpoint(address, 0), this::onData);
        // Here a call's address is the device's IP address; the FDA address follows from the service.
        this.calls = new Calls(agent, AT_ONCE, 0, this::send);
        agent.join(new Endpoint(settings.groups().management(), Endpoint.ANNUNCIATION_PORT), this::onData);
        if (settings.groups().diagnostics() != 0) {
            agent.join(new Endpoint(settings.groups().diagnostics(), Endpoint.LAN_PORT), this::onData);
        }
    }

    private void send(Service service, int to, Body body, int invokeId) {
        boolean lan = service.ase() == Header.LAN;
        port.send(
                new Endpoint(to, lan ? Endpoint.LAN_PORT : Endpoint.MANAGEMENT_PORT),
                Apdu.request(service, lan ? 0 : Smk.LOCAL, body, invokeId).encode());
    }

    private void onData(Endpoint from, byte[] datagram) {
        if (!agent.transport().reaches(from.address())) {
            return;
        }
        for (Apdu apdu : Apdu.valid(datagram, _ -> {})) {
            boolean identifying = apdu.service() == Service.SM_IDENTIFY && apdu.kind() == Kind.RESPONSE;
            if (identifying || apdu.service() == Service.DEVICE_ANNUNCIATION) {
                onSeen.accept(from.address(), Identities.of(from.address(), apdu.body()));
            }
            if (identifying || apdu.service() == Service.FIND_TAG_REPLY) {
                gatherings.stream()
                        .filter(one -> one.answer() == apdu.service()
                                && one.invokeId() == apdu.invokeId()
                                && one.answers().size() < MOST_ANSWERS)
                        .forEach(one -> one.answers().put(from.address(), apdu.body()));
            }
            if (apdu.kind() != Kind.REQUEST) {
                calls.answer(apdu);
            } else if (apdu.service() == Service.DIAGNOSTIC_MESSAGE
                    && apdu.body().get(DEVICE_INDEX) <= Smk.MOST_DEVICES) {
                statuses.put(apdu.body().get(DEVICE_INDEX), status(apdu.body()));
            }
        }
    }

    private static LanStatus status(Body diagnosis) {
        List<Integer> words = diagnosis.list(PATH_STATUSES);
        int each = diagnosis.get(COUNT16);
        IntFunction<Set<Integer>> heard =
                path -> LanRedundancy.indexes(words.subList(path * each, (path + 1) * each), false);
        return new LanStatus(diagnosis.text(PD_TAG), heard.apply(0), heard.apply(1), heard.apply(2), heard.apply(3));
    }

    Map<Integer, LanStatus> statuses() {
        return Map.copyOf(statuses);
    }

    void tick() {
        calls.expire();
        for (int i = gatherings.size() - 1; i >= 0; i--) {
            if (agent.nanoTime() >= gatherings.get(i).end()) {
                Gathering over = gatherings.remove(i);
                over.done().complete(over.answers());
            }
        }
    }

    /** Asks all devices who they are, without waiting; they are passed on as they answer. */
    void search() {
        send(Service.SM_IDENTIFY, settings.groups().management(), Service.SM_IDENTIFY.request(), ++groupId);
    }

    private CompletableFuture<Map<Integer, Body>> gather(Service service, Body body, Duration time) {
        Gathering gathering = new Gathering(
                service.isConfirmed() ? service : Service.FIND_TAG_REPLY,
                ++groupId,
                agent.nanoTime() + time.toNanos(),
                new TreeMap<>(Integer::compareUnsigned),
                new CompletableFuture<>());
        gatherings.add(gathering);
        send(service, settings.groups().management(), body, groupId);
        return gathering.done();
    }

    CompletableFuture<List<DeviceIdentity>> identifyAll(Duration time) {
        return gather(Service.SM_IDENTIFY, Service.SM_IDENTIFY.request(), time)
                .thenApply(answers -> answers.entrySet().stream()
                        .map(answer -> Identities.of(answer.getKey(), answer.getValue()))
                        .toList());
    }

    CompletableFuture<List<String>> findTag(String tag, Duration time) {
        return gather(Service.FIND_TAG_QUERY, Service.FIND_TAG_QUERY.request().with(PD_TAG, tag), time)
                .thenApply(answers ->
                        answers.keySet().stream().map(Endpoint::format).toList());
    }

    private CompletableFuture<Body> call(String address, Service service, Body body) {
        int to = Endpoint.unicast(address);
        if (!agent.transport().reaches(to)) {
            throw new ConfigurationException(address + " is on none of the interface's subnets");
        }
        return calls.call(service, to, body, settings.limits().responseNanos()).thenApply(Apdu::body);
    }

    CompletableFuture<DeviceIdentity> identify(String address) {
        return call(address, Service.SM_IDENTIFY, Service.SM_IDENTIFY.request())
                .thenApply(body -> Identities.of(Endpoint.unicast(address), body));
    }

    private CompletableFuture<Void> command(
            DeviceIdentity device, Service service, String tag, UnaryOperator<Body> fill) {
        return call(
                        device.address(),
                        service,
                        fill.apply(service.request()
                                .with(DEVICE_ID, device.deviceId())
                                .with(PD_TAG, tag)))
                .thenAccept(_ -> {});
    }

    CompletableFuture<Void> assign(DeviceIdentity device, String tag, int index) {
        if (index < 1 || index > Smk.MOST_DEVICES) {
            throw new ConfigurationException("a device index is 1 to " + Smk.MOST_DEVICES + ", not " + index);
        }
        return command(
                device,
                Service.SET_ASSIGNMENT,
                tag,
                body -> body.with(LAN_PORT, Endpoint.LAN_PORT)
                        .with(REPEAT_TIME, settings.annunciationMillis())
                        .with(DEVICE_INDEX, index)
                        .with(MAX_DEVICE_INDEX, settings.maxDeviceIndex(index))
                        .with(NETWORK_ADDRESS, Endpoint.toField(Endpoint.unicast(device.address()))));
    }

    CompletableFuture<Void> clearAssignment(DeviceIdentity device) {
        return command(device, Service.CLEAR_ASSIGNMENT, device.tag(), body -> body);
    }

    CompletableFuture<Void> clearAddress(DeviceIdentity device) {
        return command(device, Service.CLEAR_ADDRESS, device.tag(), body -> body.with(INTERFACE, ALL_INTERFACES));
    }

    CompletableFuture<LanSettings> lanSettings(String address) {
        return call(address, Service.GET_LAN_INFORMATION, Service.GET_LAN_INFORMATION.request())
                .thenApply(Manager::lanSettings);
    }

    private static LanSettings lanSettings(Body body) {
        List<String> groups = Stream.of(SEND_A, RECEIVE_A, SEND_B, RECEIVE_B)
                .map(field -> Endpoint.ofField(body.octets(field)))
                .map(group -> group == 0 ? "" : Endpoint.format(group))
                .toList();
        return new LanSettings(
                body.get(MAX_DIFFERENCE),
                body.get(LAN_FLAGS),
                Duration.ofMillis(body.number(INTERVAL)),
                Duration.ofMillis(body.number(AGING_TIME)),
                groups.get(0),
                groups.get(1),
                groups.get(2),
                groups.get(3));
    }

    CompletableFuture<LanSettings> setLanSettings(String address, LanSettings wanted) {
        Body body = Service.PUT_LAN_INFORMATION
                .request()
                .with(MAX_DIFFERENCE, wanted.maxNumberDifference())
                .with(LAN_FLAGS, wanted.flags())
                .with(INTERVAL, Math.max(0, wanted.interval().toMillis()))
                .with(AGING_TIME, Math.max(0, wanted.agingTime().toMillis()));
        Map.of(
                        SEND_A,
                        wanted.sendA(),
                        RECEIVE_A,
                        wanted.receiveA(),
                        SEND_B,
                        wanted.sendB(),
                        RECEIVE_B,
                        wanted.receiveB())
                .forEach((field, group) -> body.with(
                        field,
                        Endpoint.toField(
                                group.isEmpty() ? 0 : Endpoint.group(group, 0).address())));
        return call(address, Service.PUT_LAN_INFORMATION, body).thenApply(Manager::lanSettings);
    }

    CompletableFuture<LanStatistics> lanStatistics(String address) {
        return call(address, Service.GET_LAN_STATISTICS, Service.GET_LAN_STATISTICS.request())
                .thenApply(body -> new LanStatistics(
                        body.number(RECEIVED_A),
                        body.number(MISSED_A),
                        body.number(FAULTS_A),
                        body.number(RECEIVED_B),
                        body.number(MISSED_B),
                        body.number(FAULTS_B),
                        LanRedundancy.indexes(body.list(CROSSED_CABLES), true)));
    }
}
