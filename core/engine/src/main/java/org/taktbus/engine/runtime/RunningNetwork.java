package org.taktbus.engine.runtime;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.Link;
import org.taktbus.engine.LinkProvider;
import org.taktbus.engine.Network;
import org.taktbus.engine.NetworkEvent;
import org.taktbus.engine.NetworkException;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.NodeState;
import org.taktbus.engine.NodeStatus;
import org.taktbus.engine.Pending;
import org.taktbus.engine.RunOptions;
import org.taktbus.engine.Snapshot;
import org.taktbus.engine.Timing;
import org.taktbus.engine.Value;
import org.taktbus.engine.driver.Driver;
import org.taktbus.engine.driver.Housekeeper;
import org.taktbus.engine.driver.ThreadDriver;
import org.taktbus.engine.spi.CycleTask;
import org.taktbus.engine.spi.EventLog;
import org.taktbus.engine.spi.ObjectAccess;
import org.taktbus.engine.spi.PlanAccess;
import org.taktbus.engine.spi.Station;
import org.taktbus.engine.text.Durations;

/** A run as its user sees it. */
final class RunningNetwork implements Network, PlanAccess.Tasks {
    private static final int NODES_LISTED = 12;

    private final Run run;
    private final CycleLoop loop;
    private final Driver driver;
    private final AtomicBoolean closing = new AtomicBoolean();
    private volatile boolean closed;
    private Map<String, Long> linkCounters = Map.of();

    private RunningNetwork(Run run, CycleLoop loop) {
        this.run = run;
        this.loop = loop;
        this.driver = run.driver;
    }

    static Network open(Plan plan, LinkProvider provider, RunOptions options, CycleHandler handler, boolean rehearsal) {
        Link link = provider.open(plan.configuration().frameFilter());
        Run run = null;
        try {
            long cycle = plan.configuration().cycleNanos();
            Driver driver =
                    link instanceof Driver.Source source ? source.driver() : new ThreadDriver(link, options, cycle);
            run = new Run(plan, link, driver, options, handler, rehearsal);
            run.cycle.createTasks(run);
            Station station = plan.configuration().createStation(run);
            CycleLoop loop = new CycleLoop(run, station);
            if (!rehearsal) {
                Preloader.prepare(loop, station, link, driver, handler);
                Preloader.prepare((Object[]) run.cycle.tasks());
            }
            if (options.warmUp() && !driver.isStepped()) {
                plan.rehearse();
                discardBacklog(link);
            }
            for (String refusal : driver.start(loop)) {
                run.journal.note(NetworkEvent.Severity.WARNING, "setting-refused", refusal);
            }
            return new RunningNetwork(run, loop);
        } catch (RuntimeException | Error e) {
            try (link) {
                if (run != null) {
                    run.chores.close();
                }
            }
            throw e;
        }
    }

    /** What arrived during the warm-up is too old to answer. */
    private static void discardBacklog(Link link) {
        if (!(link instanceof Driver.Source)) {
            link.poll((_, _, _) -> {}, Short.MAX_VALUE);
        }
    }

    @Override
    public NetworkPlan plan() {
        return run.plan;
    }

    @Override
    public String link() {
        return run.link.description();
    }

    @Override
    public void awaitOperational(Duration timeout) {
        if (await(run.nodes::areAllOperational, timeout)) {
            return;
        }
        List<NodeStatus> missing = nodes().stream()
                .filter(node -> node.state() != NodeState.OPERATIONAL)
                .toList();
        if (missing.isEmpty()) {
            return;
        }
        List<String> lines = new ArrayList<>();
        lines.add("%d of %d nodes not operational after %s%s"
                .formatted(missing.size(), nodes().size(), Durations.format(timeout), driver.replayNote()));
        if (!run.chores.isLinkUp()) {
            lines.add(Chores.NO_CARRIER);
        }
        run.journal.problem(EventLog.NO_NODE).ifPresent(lines::add);
        missing.stream().limit(NODES_LISTED).map(Object::toString).forEach(lines::add);
        if (missing.size() > NODES_LISTED) {
            lines.add("and " + (missing.size() - NODES_LISTED) + " more");
        }
        throw new NetworkException(String.join("\n  ", lines));
    }

    @Override
    public void runFor(Duration time) {
        await(() -> false, time);
    }

    private boolean await(BooleanSupplier condition, Duration timeout) {
        checkOutsideCycle();
        ApplicationFault fault = run.cycle.fault();
        boolean met = driver.await(
                () -> condition.getAsBoolean() || loop.isDone() || fault.isActive(),
                TimeUnit.NANOSECONDS.convert(timeout));
        Optional<NetworkException> failure = failure();
        if (failure.isPresent()) {
            throw failure.get();
        }
        if (loop.isDone()) {
            throw new NetworkException("the network is closed");
        }
        return met;
    }

    private void checkOutsideCycle() {
        if (driver.isCycleThread()) {
            throw new IllegalStateException("the cycle must not wait for or close its own network");
        }
    }

    @Override
    public List<NodeStatus> nodes() {
        return run.plan.configuration().nodeIds().stream().map(this::node).toList();
    }

    @Override
    public NodeStatus node(int id) {
        return run.nodes.status(run.plan.node(id).id(), run.journal);
    }

    @Override
    public Snapshot snapshot() {
        return new ImageSnapshot(
                        run.plan, run.application.published(), () -> loop.isDone() ? Station.NEVER : driver.nanoTime())
                .refresh();
    }

    @Override
    @SuppressWarnings("NullAway") // Void has no value but null.
    public Pending<Void> execute(CycleHandler action) {
        return run.submit(run.application.action(action));
    }

    @Override
    @SuppressWarnings("NullAway")
    public Pending<Void> resume() {
        return run.submit(run.application.resumption());
    }

    @Override
    public Optional<NetworkException> failure() {
        ApplicationFault fault = run.cycle.fault();
        return Optional.ofNullable(loop.crashed())
                .or(() -> fault.isActive() ? Optional.of(fault.latest()) : Optional.empty());
    }

    @Override
    public Pending<Value> read(int node, String object) {
        return objects().read(node, object);
    }

    @Override
    public Pending<Void> write(int node, String object, Value value) {
        return objects().write(node, object, value);
    }

    private ObjectAccess objects() {
        return run.service(ObjectAccess.class)
                .orElseThrow(() -> new ConfigurationException(
                        "this " + run.plan.protocol() + " network has no objects to read or write"));
    }

    @Override
    public <T> T service(Class<T> type) {
        return run.service(type)
                .orElseThrow(() -> new ConfigurationException(
                        "this " + run.plan.protocol() + " network offers no " + type.getSimpleName() + " in its role"));
    }

    @Override
    public CycleTask task(PlanAccess.Extension extension) {
        return run.cycle.task(extension);
    }

    @Override
    public Timing timing() {
        return run.timing.read();
    }

    @Override
    public Map<String, Long> counters() {
        Map<String, Long> all = run.counters.read();
        all.putAll(readLinkCounters());
        return Collections.unmodifiableMap(all);
    }

    private synchronized Map<String, Long> readLinkCounters() {
        if (!closed) {
            Map<String, Long> values = new LinkedHashMap<>();
            run.link.counters((name, value) -> values.put("link." + name, value));
            linkCounters = values;
        }
        return linkCounters;
    }

    @Override
    public List<NetworkEvent> events() {
        return run.journal.latest();
    }

    @Override
    public void close() {
        checkOutsideCycle();
        loop.requestClose();
        if (closing.getAndSet(true)) {
            // A shutdown hook that closes too must not let the process end before the axes have stopped.
            Housekeeper.awaitUninterruptibly(() -> loop.isDone() || driver.isStepped());
            return;
        }
        try {
            driver.join();
        } finally {
            run.chores.close();
            releaseLink();
        }
    }

    private synchronized void releaseLink() {
        try (var _ = run.link) {
            readLinkCounters();
            closed = true;
        }
    }
}
