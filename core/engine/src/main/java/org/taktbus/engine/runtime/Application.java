package org.taktbus.engine.runtime;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.LossPolicy;
import org.taktbus.engine.spi.CycleTask;
import org.taktbus.engine.spi.EventLog;
import org.taktbus.engine.spi.Request;
import org.taktbus.engine.wire.Memory;

/** The application's turn in each cycle: actions, tasks, the handler, the loss policy, and publishing the result. */
final class Application {
    private final LiveCycle cycle;
    private final CycleHandler handler;
    private final LossPolicy policy;
    private final ApplicationFault fault;
    private final SafeOutputs safeOutputs;
    private final SequenceLock published;
    private final EventLog<EngineEvent> events;
    private final Deque<Action> actions = new ArrayDeque<>(Requests.LIMIT);
    private boolean allHalted;
    private boolean outputsClosed;
    private boolean leaving;
    private long turns;

    Application(Plan plan, LiveCycle cycle, CycleHandler handler, EventLog<EngineEvent> events) {
        this.cycle = cycle;
        this.handler = handler;
        this.policy = plan.lossPolicy();
        this.fault = cycle.fault();
        this.safeOutputs = new SafeOutputs(plan.layout(), plan.configuration().nodeIds(), cycle.octets);
        int size = plan.layout().size();
        this.published = new SequenceLock(Memory.allocate(SequenceLock.HEADER + size), 0, size);
        this.events = events;
        published.publish(cycle.octets);
    }

    SequenceLock published() {
        return published;
    }

    void run(long now) {
        cycle.beginTurn(now);
        for (CycleTask task : cycle.tasks()) {
            task.beforeHandler(cycle);
        }
        for (Action action = actions.poll(); action != null; action = actions.poll()) {
            action.run();
        }
        if (!fault.isActive() && !outputsClosed) {
            call(handler);
        }
        if (fault.isActive()) {
            haltAll();
        }
        for (CycleTask task : cycle.tasks()) {
            task.afterHandler(cycle);
        }
        safeOutputs.enforce();
        published.publish(cycle.octets);
        turns++;
    }

    private void call(CycleHandler code) {
        try {
            code.onCycle(cycle);
        } catch (Throwable e) {
            fault.caught(e);
        }
    }

    void onNodeLost(int node) {
        for (CycleTask task : cycle.tasks()) {
            task.onNodeLost(node);
        }
        if (policy == LossPolicy.STOP_ALL) {
            if (!allHalted) {
                events.post(EngineEvent.OUTPUTS_HALTED, EventLog.NO_NODE);
            }
            haltAll();
        } else if (policy == LossPolicy.STOP_NODE) {
            events.post(EngineEvent.OUTPUTS_HALTED, node);
            safeOutputs.hold(cycle.status.position(node));
            showHolds();
        }
    }

    /** Takes all outputs to their safe values and stops all tasks, until a resume. */
    void haltAll() {
        if (!allHalted) {
            allHalted = true;
            for (CycleTask task : cycle.tasks()) {
                task.onHalt();
            }
            safeOutputs.holdAll();
            showHolds();
        }
    }

    // At once, so that the frames still to be sent in this cycle carry safe values too.
    private void showHolds() {
        safeOutputs.enforce();
        cycle.octets.putByte(cycle.status.halted, (byte) (safeOutputs.isAnyHeld() ? 1 : 0));
    }

    void resume() {
        if (outputsClosed) {
            return;
        }
        if (safeOutputs.isAnyHeld()) {
            events.post(EngineEvent.OUTPUTS_RESUMED, EventLog.NO_NODE);
        }
        allHalted = false;
        fault.clear();
        safeOutputs.release();
        showHolds();
    }

    void closeTasks() {
        for (CycleTask task : cycle.tasks()) {
            task.onClose();
        }
    }

    boolean areTasksAtRest() {
        for (CycleTask task : cycle.tasks()) {
            if (!task.isAtRest()) {
                return false;
            }
        }
        return true;
    }

    void closeOutputs() {
        outputsClosed = true;
        safeOutputs.holdAll();
        showHolds();
    }

    /** From here on, nodes that go are not lost. */
    void leave() {
        leaving = true;
    }

    boolean isLeaving() {
        return leaving;
    }

    long turns() {
        return turns;
    }

    Request<@Nullable Void> action(CycleHandler code) {
        return new Action(code, "an action for the cycle");
    }

    Request<@Nullable Void> resumption() {
        return new Action(_ -> resume(), "resuming");
    }

    private final class Action extends Request<@Nullable Void> {
        private final CycleHandler code;
        private final String description;
        private boolean failed;

        Action(CycleHandler code, String description) {
            this.code = code;
            this.description = description;
        }

        @Override
        public void begin(long now) {
            actions.add(this);
        }

        void run() {
            long faults = fault.count();
            call(code);
            failed = fault.count() != faults;
            if (failed) {
                haltAll();
            }
            finish();
        }

        @Override
        public @Nullable Void result() {
            if (failed) {
                throw fault.latest();
            }
            return null;
        }

        @Override
        public String describe() {
            return description;
        }
    }
}
