package org.taktbus.benchmarks;

import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.NetworkPlan;

/** A controller and its devices, with the handlers that keep data moving between them. */
public record Rig(
        NetworkPlan controller, CycleHandler controllerHandler, NetworkPlan devices, CycleHandler devicesHandler) {
    /** Boots both on one thread. */
    public Loopback loopback() {
        return new Loopback(controller, controllerHandler, devices, devicesHandler);
    }
}
