package org.taktbus.hse.plan;

import static org.taktbus.hse.apdu.Field.COMPONENTS;
import static org.taktbus.hse.apdu.Field.ELEMENTS;
import static org.taktbus.hse.apdu.Field.LENGTH;
import static org.taktbus.hse.apdu.Field.SYMBOL;
import static org.taktbus.hse.apdu.Field.TYPE_INDEX;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.DataType;
import org.taktbus.engine.ValueType;
import org.taktbus.hse.apdu.Body;
import org.taktbus.hse.apdu.Description;
import org.taktbus.hse.apdu.ErrorCode;
import org.taktbus.hse.apdu.ObjectCode;
import org.taktbus.hse.apdu.Refusal;

/**
 * The data types of one dictionary, by index. IEC 61158-6-5 does not number them: 1 to 10 follow common FMS use and are
 * unverified. Takt numbers the others from 32, and names each basic type in its description.
 */
public final class Types {
    /** The first index that is not a type's. */
    public static final int END = 256;

    private static final int FIRST_OWN = 32;
    private static final List<DataType> COMMON = List.of(
            DataType.BOOLEAN,
            DataType.INTEGER8,
            DataType.INTEGER16,
            DataType.INTEGER32,
            DataType.UNSIGNED8,
            DataType.UNSIGNED16,
            DataType.UNSIGNED32,
            DataType.REAL32,
            DataType.VISIBLE_STRING,
            DataType.OCTET_STRING);

    private final Map<Integer, DataType> basics = new HashMap<>();

    /** Pairs of a type's index and a length. */
    private final Map<Integer, List<Integer>> structures = new HashMap<>();

    private int next = FIRST_OWN;

    public Types() {
        COMMON.forEach(type -> basics.put(basics.size() + 1, type));
    }

    /** Takes note of a peer's description, if it is a type's. */
    public void learn(Description description) {
        if (description.code() == ObjectCode.STRUCTURE) {
            structures.put(description.index(), description.attributes().list(COMPONENTS));
        } else if (description.code() == ObjectCode.DATA_TYPE) {
            Arrays.stream(DataType.values())
                    .filter(type -> Shape.isCarried(type)
                            && type.name().equals(description.attributes().text(SYMBOL)))
                    .forEach(type -> basics.put(description.index(), type));
        }
    }

    /** The index of a type, which is added if it is new. */
    public int add(ValueType type) {
        if (type.isConstructed()) {
            type.leaves().forEach(leaf -> add(leaf.type()));
        }
        if (find(type).isEmpty()) {
            if (next == END) {
                throw new ConfigurationException("a device has up to " + (END - FIRST_OWN) + " different types");
            }
            if (type.isConstructed()) {
                structures.put(next++, components(type));
            } else {
                basics.put(next++, type.dataType());
            }
        }
        return indexOf(type);
    }

    private int indexOf(ValueType type) {
        return find(type).orElseThrow(() -> new ConfigurationException("the device's dictionary has no type " + type));
    }

    private Optional<Integer> find(ValueType type) {
        Object wanted = type.isConstructed() ? components(type) : type.dataType();
        return (type.isConstructed() ? structures : basics)
                .entrySet().stream()
                        .filter(entry -> entry.getValue().equals(wanted))
                        .<Integer>map(Map.Entry::getKey)
                        .findFirst();
    }

    private List<Integer> components(ValueType type) {
        return type.leaves()
                .flatMap(leaf -> Stream.of(indexOf(leaf.type()), leaf.type().size()))
                .toList();
    }

    /** The number of fields of a structure. */
    public int fieldsOf(int index) {
        List<Integer> components = structures.get(index);
        if (components == null) {
            throw new Refusal(ErrorCode.OBJECT_UNDEFINED, "type " + index);
        }
        return components.size() / 2;
    }

    public boolean has(int index) {
        return basics.containsKey(index) || structures.containsKey(index);
    }

    public Stream<Description> descriptions() {
        return Stream.concat(
                basics.entrySet().stream()
                        .map(type -> new Description(
                                ObjectCode.DATA_TYPE,
                                type.getKey(),
                                ObjectCode.DATA_TYPE
                                        .attributes()
                                        .with(LENGTH, type.getValue().size())
                                        .with(SYMBOL, type.getValue().name()),
                                "")),
                structures.entrySet().stream()
                        .map(type -> new Description(
                                ObjectCode.STRUCTURE,
                                type.getKey(),
                                ObjectCode.STRUCTURE.attributes().with(COMPONENTS, type.getValue()),
                                "")));
    }

    /** The description of a variable whose types are known here. */
    public Description describe(int index, String name, ValueType type) {
        ObjectCode code = switch (type.form()) {
            case ARRAY -> ObjectCode.ARRAY;
            case STRUCTURE -> ObjectCode.RECORD;
            default -> ObjectCode.VARIABLE;
        };
        ValueType element = code == ObjectCode.ARRAY ? type.child(0) : type;
        Body attributes = code.attributes().with(TYPE_INDEX, indexOf(element));
        if (code != ObjectCode.RECORD) {
            attributes.with(LENGTH, element.size());
        }
        return new Description(
                code, index, code == ObjectCode.ARRAY ? attributes.with(ELEMENTS, type.count()) : attributes, name);
    }

    /** The type of a variable or of an event's data, if it has one that Takt can hold. Fields are named from 1. */
    public Optional<ValueType> typeOf(Description description) {
        Body attributes = description.attributes();
        try {
            return Optional.ofNullable(
                    switch (description.code()) {
                        case VARIABLE, EVENT -> element(attributes.get(TYPE_INDEX), attributes.get(LENGTH));
                        case ARRAY ->
                            ValueType.array(
                                    element(attributes.get(TYPE_INDEX), attributes.get(LENGTH)),
                                    attributes.get(ELEMENTS));
                        case RECORD -> element(attributes.get(TYPE_INDEX), 0);
                        default -> null;
                    });
        } catch (ConfigurationException e) {
            return Optional.empty();
        }
    }

    private ValueType element(int index, int length) {
        List<Integer> components = structures.get(index);
        return components == null
                ? basic(index, length)
                : structure(IntStream.range(0, components.size() / 2)
                        .mapToObj(i -> basic(components.get(2 * i), components.get(2 * i + 1)))
                        .toList());
    }

    /** A structure whose fields are named from 1. */
    public static ValueType structure(List<ValueType> fields) {
        return ValueType.structure(IntStream.range(0, fields.size())
                .mapToObj(i -> new ValueType.Field(Integer.toString(i + 1), fields.get(i)))
                .toArray(ValueType.Field[]::new));
    }

    /** A type that is unknown, or not of its usual length, stays octets. */
    private ValueType basic(int index, int length) {
        DataType type = basics.getOrDefault(index, DataType.OCTET_STRING);
        return type.size() != 0 && type.size() == length
                ? ValueType.of(type)
                : ValueType.string(type.size() == 0 ? type : DataType.OCTET_STRING, length);
    }
}
