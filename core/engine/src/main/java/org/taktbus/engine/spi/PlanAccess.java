package org.taktbus.engine.spi;

import java.util.function.Supplier;
import org.taktbus.engine.Direction;
import org.taktbus.engine.NetworkPlan;

/** A plan as other modules see it. */
public interface PlanAccess {
    /** Adds a task to every run of a plan. Being per plan, it may gather settings until then. */
    interface Extension {
        /** Builds the task for one run. */
        CycleTask createTask(RunContext context);
    }

    /** Implemented by the engine's cycles and networks. */
    interface Tasks {
        /** The task of an extension in this run. Does not allocate. */
        CycleTask task(Extension extension);
    }

    /** The inside of a plan. */
    static PlanAccess of(NetworkPlan plan) {
        return (PlanAccess) plan;
    }

    /** The configured protocol. */
    Protocol configuration();

    /** The layout so far. */
    ImageLayout layout();

    /** Resolves a name as the handles do, and places the variable. */
    Slot resolve(int node, Direction direction, String name);

    /** The plan's one extension of a type, made on first use. */
    <T extends Extension> T extension(Class<T> type, Supplier<T> factory);
}
