package org.taktbus.motion.drive;

import org.taktbus.engine.spi.PlanAccess;
import org.taktbus.engine.spi.RunContext;

/** A node that can be an axis. A protocol offers it through {@code Protocol.capability}. */
public interface DrivePort {
    /** A drive whose variables have been placed in the image. */
    interface Binding {
        /** Whether it can be run in a mode. Every drive has {@link Mode#POSITION}. */
        boolean supports(Mode mode);

        /** Whether it reports its limit and reference switches. */
        boolean hasSwitches();

        /** Builds the drive for one run. */
        Drive open(RunContext context);

        /** Words for a {@link Feedback#faultCode}. */
        String describeFault(int code);
    }

    /**
     * Resolves the node's variables and claims its outputs. Called once for an axis, before the plan is opened. Throws a
     * {@code ConfigurationException} that says what the node lacks.
     */
    Binding bind(PlanAccess plan);
}
