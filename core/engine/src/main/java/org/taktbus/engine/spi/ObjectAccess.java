package org.taktbus.engine.spi;

import java.util.Optional;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Pending;
import org.taktbus.engine.Value;

/** Acyclic access by name or address. A station provides it to back {@code Network.read} and {@code write}. */
public interface ObjectAccess {
    /** Reads an object. Where its type is unknown the value is a DOMAIN. */
    Pending<Value> read(int node, String object);

    /** Writes an object. */
    Pending<Void> write(int node, String object, Value value);

    /** The type of an object, where the configuration knows it. */
    Optional<DataType> typeOf(int node, String object);
}
