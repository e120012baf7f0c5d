package org.taktbus.hse.service;

/** The devices that a running plan plays. Any thread but the cycle's may call it. */
public interface HseDevices {
    /**
     * One of them.
     *
     * @throws org.taktbus.engine.ConfigurationException if the plan has none with this id
     */
    LocalDevice device(int node);
}
