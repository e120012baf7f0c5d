package org.taktbus.powerlink.cia402;

import java.util.Optional;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.spi.PlanAccess;
import org.taktbus.engine.spi.RunContext;
import org.taktbus.motion.drive.Drive;
import org.taktbus.motion.drive.DrivePort;
import org.taktbus.motion.drive.Mode;
import org.taktbus.powerlink.description.Description;
import org.taktbus.powerlink.mn.Binding;

/** A controlled node as a drive of the motion module. */
public final class Cia402Port implements DrivePort {
    private static final int SUPPORTED_DRIVE_MODES = 0x6502;

    private final int node;
    private final long supportedModes;

    /** A node; its description, if it has one, says which modes it supports. */
    public Cia402Port(int node, Optional<Description> description) {
        this.node = node;
        this.supportedModes = description
                .map(known -> known.number(SUPPORTED_DRIVE_MODES, 0, 0))
                .orElse(0L);
    }

    /** A description that states no modes rules none out. */
    private boolean isListed(Mode mode) {
        return supportedModes == 0 || (supportedModes & 1L << (Words.code(mode) - 1)) != 0;
    }

    @Override
    public Binding bind(PlanAccess plan) {
        if (!isListed(Mode.POSITION)) {
            throw new ConfigurationException(
                    "node " + node + " has no cyclic synchronous position mode, going by its object 0x6502");
        }
        DriveVariables variables = new DriveVariables(plan, node, false);
        return new Binding() {
            @Override
            public boolean supports(Mode mode) {
                boolean switchable = isListed(mode)
                        && variables.has(DriveObject.MODES_OF_OPERATION)
                        && variables.has(DriveObject.MODES_OF_OPERATION_DISPLAY);
                return switch (mode) {
                    case POSITION -> true;
                    case HOMING -> switchable;
                    case VELOCITY -> switchable && variables.has(DriveObject.TARGET_VELOCITY);
                    case TORQUE -> switchable && variables.has(DriveObject.TARGET_TORQUE);
                };
            }

            @Override
            public boolean hasSwitches() {
                return variables.has(DriveObject.DIGITAL_INPUTS);
            }

            @Override
            public Drive open(RunContext context) {
                FaultCodeReader codes = new FaultCodeReader(context, node);
                if (!variables.has(DriveObject.ERROR_CODE)) {
                    context.housekeeping(codes::poll);
                }
                return new Cia402Drive(
                        variables, context.image(), codes, plan.configuration().cycleNanos());
            }

            @Override
            public String describeFault(int code) {
                return ErrorCodes.describe(code);
            }
        };
    }
}
