package org.taktbus.powerlink.description;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.dictionary.Entry;
import org.taktbus.engine.dictionary.ObjectAddress;
import org.taktbus.engine.text.Suggestions;

/**
 * The names in a description. An entry answers to its address, its denotation, its own name, {@code Object.Entry} and
 * {@code Object/subIndex}; a member of a structure to its own name and to {@code Entry.Member}.
 */
public final class Catalog {
    private static final int SHOWN = 6;

    private final Description description;
    private final List<Datum> data = new ArrayList<>();
    private final Map<ObjectAddress, List<Datum>> byAddress = new HashMap<>();
    private final Map<String, List<Datum>> byName = new HashMap<>();

    /** Names all that a description holds. */
    public Catalog(Description description) {
        this.description = description;
        Map<String, Integer> uses = new HashMap<>();
        List<Entry> entries = description.dictionary().entries();
        entries.forEach(entry -> candidates(entry).forEach(name -> uses.merge(name, 1, Integer::sum)));
        for (Entry entry : entries) {
            List<String> names = candidates(entry);
            String shown = names.stream()
                    .filter(name -> uses.getOrDefault(name, 0) == 1)
                    .findFirst()
                    .orElse(names.getLast());
            Datum whole = new Datum(
                    entry,
                    Stream.concat(Stream.of(shown), names.stream()).distinct().toList(),
                    entry.type(),
                    0,
                    0,
                    entry.capacity() * Byte.SIZE);
            add(whole);
            if (entry.mapping() != Entry.Mapping.NONE) {
                addMembers(whole);
            }
        }
    }

    private List<String> candidates(Entry entry) {
        ObjectAddress address = entry.address();
        List<String> names = new ArrayList<>();
        Optional.ofNullable(description.denotations().get(address)).ifPresent(names::add);
        names.add(entry.name());
        String object = description.objects().get(address.index());
        if (object != null && (address.subIndex() != 0 || !object.equals(entry.name()))) {
            names.add(object + "." + entry.name());
            names.add(object + "/" + address.subIndex());
        }
        names.add(address.toString());
        return names.stream().distinct().toList();
    }

    private void addMembers(Datum whole) {
        Structure structure = description.structures().get(whole.address());
        if (structure == null
                || (structure.members().size() == 1
                        && (whole.type().size() != 0
                                || structure.members().getFirst().type().size() == 0))) {
            return;
        }
        int part = 0;
        for (Structure.Member member : structure.members()) {
            part++;
            boolean placeable =
                    member.bitOffset() % Byte.SIZE == 0 || member.bits() + member.bitOffset() % Byte.SIZE <= Long.SIZE;
            if (member.bits() > 0 && member.bitOffset() + member.bits() <= whole.bits() && placeable) {
                List<String> names = List.of(
                        whole.name() + "." + member.name(), member.name(), whole.address() + "." + member.name());
                add(new Datum(
                        whole.entry(),
                        names.stream().distinct().toList(),
                        member.type(),
                        part,
                        member.bitOffset(),
                        member.bits()));
            }
        }
    }

    private void add(Datum datum) {
        data.add(datum);
        byAddress.computeIfAbsent(datum.address(), _ -> new ArrayList<>()).add(datum);
        datum.names()
                .forEach(name ->
                        byName.computeIfAbsent(name, _ -> new ArrayList<>()).add(datum));
    }

    /** Every entry, each followed by its members. */
    public List<Datum> data() {
        return Collections.unmodifiableList(data);
    }

    /** An entry, followed by its members. */
    public List<Datum> within(ObjectAddress address) {
        return List.copyOf(byAddress.getOrDefault(address, List.of()));
    }

    /**
     * What a name or address means.
     *
     * @param expected what would make sense there: it settles a name that fits several, and supplies the near matches
     * @throws ConfigurationException if it means nothing, or more than one thing
     */
    public Datum resolve(String written, Predicate<Datum> expected) {
        String name = written.strip();
        Optional<ObjectAddress> address = byName.containsKey(name) ? Optional.empty() : ObjectAddress.parse(name);
        List<Datum> named =
                byName.getOrDefault(address.map(ObjectAddress::toString).orElse(name), List.of());
        List<Datum> fitting =
                named.size() == 1 ? named : named.stream().filter(expected).toList();
        if (fitting.size() > 1) {
            throw new ConfigurationException("'" + name + "' fits " + fitting.size() + " objects; name one of "
                    + fitting.stream()
                            .limit(SHOWN)
                            .map(datum -> datum.name() + " (" + datum.address() + ")")
                            .collect(Collectors.joining(", ")));
        }
        if (!named.isEmpty()) {
            return fitting.isEmpty() ? named.getFirst() : fitting.getFirst();
        }
        boolean numeric = ObjectAddress.parse(name).isPresent();
        List<String> known = data.stream()
                .filter(expected)
                .flatMap(datum -> numeric
                        ? Stream.of(datum.address().toString())
                        : datum.names().stream()
                                .filter(other -> !other.startsWith("0x")
                                        && (other.equals(datum.name()) || !other.contains("/"))))
                .toList();
        throw new ConfigurationException(
                description.source() + " has no '" + name + "'" + Suggestions.hint(name, known));
    }
}
