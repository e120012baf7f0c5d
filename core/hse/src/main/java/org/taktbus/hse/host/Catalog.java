package org.taktbus.hse.host;

import static org.taktbus.hse.apdu.Field.ALL_ATTRIBUTES;
import static org.taktbus.hse.apdu.Field.DATA;
import static org.taktbus.hse.apdu.Field.DESCRIPTIONS;
import static org.taktbus.hse.apdu.Field.DOMAIN_STATE;
import static org.taktbus.hse.apdu.Field.ENABLED;
import static org.taktbus.hse.apdu.Field.FROM_INDEX;
import static org.taktbus.hse.apdu.Field.INDEX;
import static org.taktbus.hse.apdu.Field.INDEXES;
import static org.taktbus.hse.apdu.Field.LENGTH;
import static org.taktbus.hse.apdu.Field.MORE_FOLLOWS;
import static org.taktbus.hse.apdu.Field.PROGRAM_STATE;

import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.NetworkException;
import org.taktbus.engine.ValueType;
import org.taktbus.engine.text.Suggestions;
import org.taktbus.hse.apdu.Body;
import org.taktbus.hse.apdu.Description;
import org.taktbus.hse.apdu.Header;
import org.taktbus.hse.apdu.ObjectCode;
import org.taktbus.hse.apdu.Service;
import org.taktbus.hse.plan.Reference;
import org.taktbus.hse.plan.Types;
import org.taktbus.hse.service.DictionaryObject;

/** A device's dictionary, as Get OD gives it. */
final class Catalog {
    private static final int MOST_DESCRIPTIONS = 100_000;

    final Types types = new Types();
    private final NavigableMap<Long, Description> descriptions = new TreeMap<>();

    /** Reads the whole dictionary, page by page. */
    static CompletableFuture<Catalog> read(Peer peer) {
        return new Catalog().readFrom(peer, 0);
    }

    private CompletableFuture<Catalog> readFrom(Peer peer, long start) {
        return peer.call(
                        Service.GET_OD,
                        Service.GET_OD
                                .request()
                                .with(ALL_ATTRIBUTES, true)
                                .with(FROM_INDEX, true)
                                .with(INDEX, start))
                .thenCompose(page -> {
                    Description.decode(page.octets(DATA), page.get(DESCRIPTIONS), types::fieldsOf, description -> {
                        types.learn(description);
                        descriptions.put(Integer.toUnsignedLong(description.index()), description);
                    });
                    if (!page.flag(MORE_FOLLOWS)) {
                        return CompletableFuture.completedFuture(this);
                    }
                    if (descriptions.ceilingKey(start) == null || descriptions.size() > MOST_DESCRIPTIONS) {
                        throw new NetworkException("the device's dictionary does not end, or has more than "
                                + MOST_DESCRIPTIONS + " objects");
                    }
                    return readFrom(peer, descriptions.lastKey() + 1);
                });
    }

    List<DictionaryObject> objects() {
        return descriptions.values().stream()
                .filter(one -> one.code().isNamed())
                .map(this::object)
                .toList();
    }

    private DictionaryObject object(Description description) {
        Body attributes = description.attributes();
        List<Integer> members = attributes.layout().has(INDEXES) ? attributes.list(INDEXES) : List.of();
        return new DictionaryObject(
                description.index(),
                DictionaryObject.Kind.valueOf(description.code().name()),
                description.name(),
                description.code() == ObjectCode.LIST ? listType(members) : types.typeOf(description),
                description.code() == ObjectCode.DOMAIN ? attributes.number(LENGTH) : 0,
                members,
                Stream.of(DOMAIN_STATE, PROGRAM_STATE, ENABLED)
                        .filter(attributes.layout()::has)
                        .mapToInt(attributes::get)
                        .sum());
    }

    private Optional<ValueType> listType(List<Integer> members) {
        List<ValueType> found = members.stream()
                .flatMap(member ->
                        Optional.ofNullable(descriptions.get(Integer.toUnsignedLong(member)))
                                .flatMap(types::typeOf)
                                .stream())
                .toList();
        long size = found.stream().mapToLong(ValueType::size).sum();
        return found.size() == members.size() && size > 0 && size <= Header.MAX_VALUE
                ? Optional.of(Types.structure(found))
                : Optional.empty();
    }

    /** The object that a reference starts with. */
    Optional<DictionaryObject> find(Reference reference) {
        return objects().stream()
                .filter(object -> reference.names(object.index(), object.name()))
                .findFirst();
    }

    ConfigurationException missing(Reference reference) {
        return new ConfigurationException("the device has no '" + reference.head() + "'"
                + Suggestions.hint(
                        reference.head(),
                        objects().stream()
                                .map(DictionaryObject::name)
                                .filter(name -> !name.isEmpty())
                                .toList()));
    }
}
