package org.taktbus.hse.device;

import static org.taktbus.hse.apdu.Field.DATA;
import static org.taktbus.hse.apdu.Field.DESCRIPTIONS;
import static org.taktbus.hse.apdu.Field.INDEX;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.taktbus.engine.ValueType;
import org.taktbus.hse.apdu.Body;
import org.taktbus.hse.apdu.Description;
import org.taktbus.hse.apdu.ErrorCode;
import org.taktbus.hse.apdu.Header;
import org.taktbus.hse.apdu.ObjectCode;
import org.taktbus.hse.apdu.Refusal;
import org.taktbus.hse.plan.Model;
import org.taktbus.hse.plan.Types;

/** Put OD: one VCR at a time collects descriptions, which take effect together or not at all. The rules are Takt's. */
final class DictionaryEditor {
    private final Vfd vfd;
    private final List<Description> collected = new ArrayList<>();
    private @Nullable Vcr owner;

    DictionaryEditor(Vfd vfd) {
        this.vfd = vfd;
    }

    /** Only a configuration session may edit, and there is one at most. */
    void begin(Vcr vcr) {
        if (!vcr.session().isConfiguration()) {
            throw new Refusal(ErrorCode.ACCESS_DENIED, "not configuring");
        }
        owner = vcr;
        collected.clear();
    }

    private void checkOwner(Vcr vcr) {
        if (!vcr.equals(owner)) {
            throw new Refusal(ErrorCode.STATE_CONFLICT, "not initiated");
        }
    }

    void put(Vcr vcr, Body request) {
        checkOwner(vcr);
        // A page that is refused ends the edit, so that the rest cannot take effect without it.
        owner = null;
        Description.decode(request.octets(DATA), request.get(DESCRIPTIONS), vfd.types::fieldsOf, collected::add);
        if (collected.size() > 2 * Vfd.MOST_ADDED) {
            throw new Refusal(ErrorCode.OD_OVERFLOW);
        }
        owner = vcr;
    }

    void end(Vcr vcr) {
        checkOwner(vcr);
        owner = null;
        NavigableMap<Integer, Vfd.Entry> next = new TreeMap<>(vfd.entries);
        for (Description description : collected) {
            try {
                apply(description, next);
            } catch (Refusal refusal) {
                throw refusal.with(INDEX, description.index());
            }
        }
        vfd.entries.clear();
        vfd.entries.putAll(next);
        vfd.version++;
    }

    private void apply(Description description, NavigableMap<Integer, Vfd.Entry> next) {
        int index = description.index();
        String name = description.name();
        Vfd.Entry old = next.remove(index);
        if (index < Types.END
                || (old == null ? index >= Model.FIRST_LIST : old.declared || !(old instanceof VariableObject))) {
            throw new Refusal(ErrorCode.OD_WRITE_PROTECTED);
        }
        if (next.values().stream().anyMatch(entry -> entry.members().contains(index))) {
            throw new Refusal(ErrorCode.OD_OPERATIONAL_PROBLEM, "in a list");
        }
        if (description.code() == ObjectCode.NULL) {
            return;
        }
        if (name.length() > Description.NAME_LENGTH || !Body.isVisible(name)) {
            throw new Refusal(ErrorCode.NAME_TOO_LONG);
        }
        if (!name.isEmpty() && next.values().stream().anyMatch(entry -> entry.name.equals(name))) {
            throw new Refusal(ErrorCode.NAME_EXISTS);
        }
        if (next.values().stream().filter(entry -> !entry.declared).count() >= Vfd.MOST_ADDED) {
            throw new Refusal(ErrorCode.OD_OVERFLOW);
        }
        // Only a type that gives the same description back is one of this dictionary's.
        ValueType type = vfd.types
                .typeOf(description)
                .filter(found -> description.code() != ObjectCode.EVENT && found.size() <= Header.MAX_VALUE)
                .filter(found -> Arrays.equals(
                        vfd.types.describe(index, name, found).attributes().octets(),
                        description.attributes().octets()))
                .orElseThrow(() -> new Refusal(ErrorCode.ATTRIBUTES_INCONSISTENT));
        next.put(index, new VariableObject(new Model.Item(index, name, type, Model.Use.VARIABLE, null), false, null));
    }
}
