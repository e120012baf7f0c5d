package org.taktbus.hse.apdu;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Fields that follow each other without gaps. */
public final class Layout {
    private final List<Field> fields;
    private final Map<Field, Integer> offsets = new EnumMap<>(Field.class);
    private final int fixedSize;
    private final @Nullable Field count;
    private final @Nullable Field tail;

    Layout(Field... all) {
        fields = List.of(all);
        int at = 0;
        for (Field field : all) {
            offsets.put(field, at);
            at += field.isOpenEnded() ? 0 : field.size();
        }
        fixedSize = at;
        count = fields.stream()
                .filter(field -> field.form() == Field.Form.COUNT)
                .findFirst()
                .orElse(null);
        tail = fields.stream().filter(Field::isOpenEnded).findFirst().orElse(null);
    }

    public List<Field> fields() {
        return fields;
    }

    /** The octets before any list or open-ended data. */
    public int fixedSize() {
        return fixedSize;
    }

    public boolean has(Field field) {
        return offsets.containsKey(field);
    }

    int offset(Field field) {
        Integer offset = offsets.get(field);
        if (offset == null) {
            throw new IllegalArgumentException(field + " is not among " + fields);
        }
        return offset;
    }

    @Nullable
    Field count() {
        return count;
    }

    @Nullable
    Field tail() {
        return tail;
    }
}
