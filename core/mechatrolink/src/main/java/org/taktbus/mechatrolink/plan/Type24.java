package org.taktbus.mechatrolink.plan;

import org.taktbus.engine.FrameFilter;
import org.taktbus.engine.spi.Protocol;
import org.taktbus.engine.wire.Carrier;
import org.taktbus.mechatrolink.link.CarrierFrame;
import org.taktbus.mechatrolink.slave.Monitor;

/** What all roles have in common. */
interface Type24 extends Protocol {
    @Override
    default String name() {
        return "mechatrolink";
    }

    @Override
    default FrameFilter frameFilter() {
        return Carrier.filter(CarrierFrame.TYPE);
    }

    @Override
    default String phaseName(int phase) {
        return Monitor.phaseName(phase);
    }

    @Override
    default boolean runsOnCards() {
        return true;
    }
}
