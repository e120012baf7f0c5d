package org.taktbus.rapienet.ase;

import java.util.List;
import java.util.Optional;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;
import org.taktbus.engine.Direction;
import org.taktbus.engine.dictionary.Dictionary;
import org.taktbus.engine.dictionary.Entry;
import org.taktbus.engine.dictionary.ObjectStore;
import org.taktbus.engine.spi.Members;
import org.taktbus.engine.spi.RunContext;
import org.taktbus.engine.spi.Slot;
import org.taktbus.rapienet.model.RapienetObject;
import org.taktbus.rapienet.types.TypeIds;

/** A node's dictionary with its values. A mapped object lies in the process image, any other in a store of its own. */
public final class ObjectTable {
    /** An object and its place. */
    public record Place(
            int type,
            int size,
            boolean readable,
            boolean writable,
            boolean mapped,
            MutableDirectBuffer memory,
            int start) {}

    private final Dictionary dictionary;
    private final Place[] places;

    /** Sets every object to its initial value. */
    public ObjectTable(RunContext context, int node, List<RapienetObject> objects) {
        dictionary = new Dictionary(objects.stream().map(ObjectTable::entry).toList());
        ObjectStore store = new ObjectStore(dictionary);
        places = new Place[objects.size()];
        for (RapienetObject object : objects) {
            int index = dictionary.slot(object.id(), 0);
            Optional<Slot> slot = Members.first(context.layout(), node, Direction.INPUT, object)
                    .or(() -> Members.first(context.layout(), node, Direction.OUTPUT, object));
            places[index] = new Place(
                    TypeIds.of(object.type().dataType()),
                    object.type().size(),
                    object.rights().contains(RapienetObject.Right.READ),
                    object.rights().contains(RapienetObject.Right.WRITE),
                    slot.isPresent(),
                    slot.isPresent() ? context.image().buffer() : store.buffer(),
                    slot.map(Slot::offset).orElse(store.offset(index)));
        }
    }

    private static Entry entry(RapienetObject object) {
        Entry entry = Entry.of(object.id(), 0, object.name(), object.type().dataType(), Entry.Access.READ_WRITE)
                .withCapacity(object.type().size());
        return object.initial().map(entry::withInitial).orElse(entry);
    }

    /** The object with an identifier, if there is one. */
    public @Nullable Place find(int id) {
        int index = id >>> Short.SIZE == 0 ? dictionary.slot(id, 0) : Dictionary.ABSENT;
        return index == Dictionary.ABSENT ? null : places[index];
    }
}
