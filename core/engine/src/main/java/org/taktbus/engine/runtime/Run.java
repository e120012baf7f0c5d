package org.taktbus.engine.runtime;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.Link;
import org.taktbus.engine.Pending;
import org.taktbus.engine.RunOptions;
import org.taktbus.engine.driver.Driver;
import org.taktbus.engine.spi.Counters;
import org.taktbus.engine.spi.EventLog;
import org.taktbus.engine.spi.EventType;
import org.taktbus.engine.spi.Image;
import org.taktbus.engine.spi.ImageLayout;
import org.taktbus.engine.spi.NodeTable;
import org.taktbus.engine.spi.Request;
import org.taktbus.engine.spi.StationContext;
import org.taktbus.engine.spi.TimedLink;

/** The parts of one opened network, put together, and as its station and tasks are given them. */
final class Run implements StationContext {
    final Plan plan;
    final Driver driver;
    final Journal journal;
    final CounterRegistry counters = new CounterRegistry();
    final Requests requests;
    final TimingRecorder timing;
    final LiveCycle cycle;
    final TappedLink link;
    final Application application;
    final NodeStates nodes;
    final Chores chores;

    private final EventRing events;
    private final Map<Class<?>, Object> services = new ConcurrentHashMap<>();
    private final boolean rehearsal;

    Run(Plan plan, Link opened, Driver driver, RunOptions options, CycleHandler handler, boolean rehearsal) {
        this.plan = plan;
        this.driver = driver;
        this.rehearsal = rehearsal;
        Counters<EngineCounter> own = counters.register(EngineCounter.class, "");
        journal = new Journal(driver, options);
        events = new EventRing(driver, own, journal);
        requests = new Requests(driver);
        timing = new TimingRecorder(driver);
        cycle = new LiveCycle(plan);
        chores = new Chores(journal, events, requests, cycle.fault(), opened, driver);
        Recorder recorder = options.recording()
                .map(file -> new Recorder(file, driver.epochOffset(), journal, own))
                .orElse(null);
        if (recorder != null) {
            chores.repeat(recorder::drain);
            chores.onClose(recorder::close);
        }
        link = new TappedLink(opened, driver, own, recorder, timing);
        EventLog<EngineEvent> log = events.register(EngineEvent.class);
        application = new Application(plan, cycle, handler, log);
        nodes = new NodeStates(plan, cycle, application, timing, log, own);
    }

    @Override
    public ImageLayout layout() {
        return plan.layout();
    }

    @Override
    public Image image() {
        return cycle.image();
    }

    @Override
    public <E extends Enum<E> & EventType> EventLog<E> events(Class<E> family) {
        return events.register(family);
    }

    @Override
    public <E extends Enum<E>> Counters<E> counters(Class<E> family) {
        return counters.register(family, "");
    }

    @Override
    public <E extends Enum<E>> Counters<E> counters(Class<E> family, int node) {
        return counters.register(family, "node." + node + ".");
    }

    @Override
    public <T extends @Nullable Object> Pending<T> submit(Request<T> request) {
        return requests.submit(request);
    }

    @Override
    public <T> void provide(Class<T> type, T service) {
        services.put(type, service);
    }

    <T> Optional<T> service(Class<T> type) {
        return Optional.ofNullable(services.get(type)).map(type::cast);
    }

    @Override
    public void housekeeping(Runnable work) {
        chores.repeat(work);
    }

    @Override
    public void onClose(Runnable action) {
        chores.onClose(action);
    }

    @Override
    public boolean isRehearsal() {
        return rehearsal;
    }

    @Override
    public TimedLink link() {
        return link;
    }

    @Override
    public NodeTable nodes() {
        return nodes;
    }

    @Override
    public void cycleStarted(long due, long now, long periodNanos, long missed) {
        cycle.start(due, periodNanos, missed);
        timing.countCycle(missed);
        link.starts().cycleStarted(due, now, periodNanos);
    }

    @Override
    public void runApplication(long now) {
        long before = driver.nanoTime();
        application.run(now);
        timing.handlerTook(driver.nanoTime() - before);
        link.starts().collect();
    }

    @Override
    public long epochNanos(long now) {
        return driver.epochOffset() + now;
    }
}
