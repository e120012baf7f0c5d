package org.taktbus.mechatrolink.slave;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.taktbus.engine.Direction;
import org.taktbus.engine.spi.Offer;
import org.taktbus.mechatrolink.description.Description;
import org.taktbus.motion.sim.SimulatedServo;

/** A slave that a program plays; a servo without a motor of its own gets the usual one. */
public record Played(Description description, Optional<SimulatedServo> servo) {
    public Played(Description description) {
        this(description, Optional.empty());
    }

    /** The variables of the program that plays it. */
    public List<Offer> offers() {
        return switch (description.profile()) {
            case SERVO -> ServoBehaviour.offers();
            case IO ->
                Stream.concat(
                                description.outputs().offers(Direction.INPUT).stream(),
                                description.inputs().offers(Direction.OUTPUT).stream())
                        .toList();
            case RAW -> RawBehaviour.offers(description.format());
        };
    }
}
