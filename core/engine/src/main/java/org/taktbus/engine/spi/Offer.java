package org.taktbus.engine.spi;

import java.util.List;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Direction;

/**
 * A variable that a protocol could exchange.
 *
 * @param aliases further names that resolve to it; one in the form of {@code ObjectAddress.toString} makes every
 *     spelling of that address resolve
 * @param key the protocol's own number for it, such as an address key; unique within node and direction
 * @param group inputs of one node and group arrive together and share their validity
 * @param preset whether it is in the cycle even if the application never resolves it
 */
public record Offer(
        String name,
        List<String> aliases,
        Direction direction,
        DataType type,
        int size,
        long key,
        int group,
        boolean preset) {

    /** An offer of a fixed-size type in group 0, with no aliases, that must be asked for. */
    public static Offer of(String name, Direction direction, DataType type, long key) {
        return new Offer(name, List.of(), direction, type, type.size(), key, 0, false);
    }

    /** With these further names. */
    public Offer withAliases(List<String> names) {
        return new Offer(name, List.copyOf(names), direction, type, size, key, group, preset);
    }

    /** With a size in octets. */
    public Offer withSize(int octets) {
        return new Offer(name, aliases, direction, type, octets, key, group, preset);
    }

    /** In another validity group. */
    public Offer inGroup(int number) {
        return new Offer(name, aliases, direction, type, size, key, number, preset);
    }

    /** In the cycle from the start. */
    public Offer asPreset() {
        return new Offer(name, aliases, direction, type, size, key, group, true);
    }
}
