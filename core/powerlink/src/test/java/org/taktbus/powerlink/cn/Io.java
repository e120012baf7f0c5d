package org.taktbus.powerlink.cn;

import java.util.ArrayList;
import java.util.List;
import org.taktbus.engine.DataType;
import org.taktbus.engine.dictionary.Dictionary;
import org.taktbus.engine.dictionary.Entry;
import org.taktbus.engine.dictionary.Entry.Access;
import org.taktbus.engine.dictionary.Entry.Mapping;
import org.taktbus.powerlink.description.Description;

/** A small device that has only application objects. */
final class Io {
    private Io() {}

    static Description description(Entry... more) {
        List<Entry> entries = new ArrayList<>(List.of(
                Entry.of(0x2001, 0, "Gain", DataType.UNSIGNED16, Access.READ_WRITE)
                        .withInitial(7),
                Entry.of(0x6000, 1, "Sensor", DataType.UNSIGNED8, Access.READ_ONLY)
                        .withMapping(Mapping.TRANSMIT),
                Entry.of(0x6000, 2, "Switch", DataType.BOOLEAN, Access.READ_ONLY)
                        .withMapping(Mapping.TRANSMIT),
                Entry.of(0x6000, 3, "Serial", DataType.UNSIGNED8, Access.READ_ONLY)
                        .withMapping(Mapping.TRANSMIT)
                        .withInitial(0x5A),
                Entry.of(0x6200, 1, "Valve", DataType.UNSIGNED8, Access.READ_WRITE)
                        .withMapping(Mapping.RECEIVE),
                Entry.of(0x6200, 2, "Lamp", DataType.UNSIGNED8, Access.READ_WRITE)
                        .withMapping(Mapping.RECEIVE)));
        entries.addAll(List.of(more));
        return Description.of("io", new Dictionary(entries));
    }
}
