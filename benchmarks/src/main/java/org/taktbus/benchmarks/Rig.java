package org.taktbus.benchmarks;

import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.NetworkPlan;

/** A controller and its devices, with the handlers that keep data moving between them. */
public record Rig(
        NetworkPlan controller, CycleHandler controllerHandler, NetworkPlan devices, CycleHandler devicesHandler) {
    /** With no handlers. */
    public Rig(NetworkPlan controller, NetworkPlan devices) {
        this(controller, CycleHandler.NONE, devices, CycleHandler.NONE);
    }
}
