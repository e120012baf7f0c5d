package org.taktbus.powerlink.description;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Value;

/** The attributes of {@code GeneralFeatures}, {@code CNFeatures} and {@code MNFeatures}. */
public final class Features {
    private final Map<String, String> attributes = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    /** Features by their attributes' names. */
    public Features(Map<String, String> attributes) {
        this.attributes.putAll(attributes);
    }

    /** All of them, as written. */
    public Map<String, String> all() {
        return Collections.unmodifiableMap(attributes);
    }

    /** A Boolean feature, or a fallback if the file does not state it readably. */
    public boolean flag(String name, boolean fallback) {
        return parse(name, DataType.BOOLEAN, fallback ? 1 : 0) != 0;
    }

    /** A numeric feature, or a fallback if the file does not state it readably. */
    public long number(String name, long fallback) {
        return parse(name, DataType.UNSIGNED32, fallback);
    }

    private long parse(String name, DataType type, long fallback) {
        String written = attributes.get(name);
        try {
            return written == null ? fallback : Value.parse(type, written).asLong();
        } catch (ConfigurationException e) {
            return fallback;
        }
    }
}
