package org.taktbus.hse.apdu;

import static org.taktbus.hse.apdu.Field.ACCESS_PROTECTION;
import static org.taktbus.hse.apdu.Field.COMPONENTS;
import static org.taktbus.hse.apdu.Field.COUNT16;
import static org.taktbus.hse.apdu.Field.COUNT32;
import static org.taktbus.hse.apdu.Field.DELETABLE;
import static org.taktbus.hse.apdu.Field.DOMAIN_STATE;
import static org.taktbus.hse.apdu.Field.ELEMENTS;
import static org.taktbus.hse.apdu.Field.ENABLED;
import static org.taktbus.hse.apdu.Field.FIRST_LIST;
import static org.taktbus.hse.apdu.Field.FIRST_PROGRAM;
import static org.taktbus.hse.apdu.Field.FIRST_STATIC;
import static org.taktbus.hse.apdu.Field.INDEXES;
import static org.taktbus.hse.apdu.Field.LENGTH;
import static org.taktbus.hse.apdu.Field.LISTS_LENGTH;
import static org.taktbus.hse.apdu.Field.NAME_LENGTH;
import static org.taktbus.hse.apdu.Field.OD_VERSION;
import static org.taktbus.hse.apdu.Field.PROGRAMS_LENGTH;
import static org.taktbus.hse.apdu.Field.PROGRAM_STATE;
import static org.taktbus.hse.apdu.Field.RESERVED1;
import static org.taktbus.hse.apdu.Field.RESERVED2;
import static org.taktbus.hse.apdu.Field.RESERVED3;
import static org.taktbus.hse.apdu.Field.RESERVED4;
import static org.taktbus.hse.apdu.Field.REUSABLE;
import static org.taktbus.hse.apdu.Field.STATIC_LENGTH;
import static org.taktbus.hse.apdu.Field.SYMBOL;
import static org.taktbus.hse.apdu.Field.TYPES_LENGTH;
import static org.taktbus.hse.apdu.Field.TYPE_INDEX;
import static org.taktbus.hse.apdu.Field.UPLOAD_STATE;
import static org.taktbus.hse.apdu.Field.USERS;
import static org.taktbus.hse.apdu.Field.WRITABLE;

/** The kinds of object description and their short forms (Tables 76 to 86). */
@SuppressWarnings("ImmutableEnumChecker") // A layout does not change once it is built.
public enum ObjectCode {
    NULL(0),
    DICTIONARY(
            16,
            WRITABLE,
            ACCESS_PROTECTION,
            RESERVED2,
            NAME_LENGTH,
            OD_VERSION,
            TYPES_LENGTH,
            FIRST_STATIC,
            STATIC_LENGTH,
            FIRST_LIST,
            LISTS_LENGTH,
            FIRST_PROGRAM,
            PROGRAMS_LENGTH),
    DOMAIN(18, DOMAIN_STATE, UPLOAD_STATE, RESERVED2, LENGTH, USERS),
    PROGRAM(19, DELETABLE, REUSABLE, PROGRAM_STATE, RESERVED1, COUNT32, INDEXES),
    EVENT(20, RESERVED3, ENABLED, TYPE_INDEX, LENGTH),
    DATA_TYPE(21, LENGTH, COUNT32, SYMBOL),
    STRUCTURE(22, RESERVED2, COUNT16, COMPONENTS),
    VARIABLE(23, TYPE_INDEX, LENGTH),
    ARRAY(24, ELEMENTS, TYPE_INDEX, LENGTH),
    RECORD(25, TYPE_INDEX, RESERVED4),
    LIST(26, DELETABLE, RESERVED1, COUNT16, INDEXES);

    final int code;
    final Layout layout;

    ObjectCode(int code, Field... fields) {
        this.code = code;
        this.layout = new Layout(fields);
    }

    /** A short form, all zero. */
    public Body attributes() {
        return new Body(layout);
    }

    /** Whether its long form has access rights and a name. */
    public boolean isNamed() {
        return this != NULL && this != DICTIONARY && this != DATA_TYPE && this != STRUCTURE;
    }

    /** The number of local addresses that start its long form; a record has one for each field. */
    int localAddresses(int recordFields) {
        return switch (this) {
            case DICTIONARY -> 5;
            case DOMAIN, VARIABLE, ARRAY -> 1;
            case RECORD -> recordFields;
            default -> 0;
        };
    }
}
