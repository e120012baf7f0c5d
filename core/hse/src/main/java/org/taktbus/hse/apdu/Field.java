package org.taktbus.hse.apdu;

/** The parameters of bodies and object descriptions. {@link Layouts} puts them in order. */
public enum Field {
    RESERVED1(Form.RESERVED, 1),
    RESERVED2(Form.RESERVED, 2),
    RESERVED3(Form.RESERVED, 3),
    RESERVED4(Form.RESERVED, 4),

    SESSION_INDEX(4),
    MAX_BUFFER(4),
    MAX_MESSAGE(4),
    CONFIGURATION_USE(1),
    INACTIVITY_SECONDS(2),
    TRANSMIT_DELAY(4),

    QUERY_TYPE(1),
    ELEMENT(4),
    PD_TAG(Form.TEXT, 32),
    VFD_TAG(Form.TEXT, 32),
    H1_ADDRESS(1),
    LINK_ID(2),
    VFD_REFERENCE(4),
    NETWORK_ADDRESS(Form.OCTETS, 16),
    OD_VERSION(4),
    DEVICE_ID(Form.TEXT, 32),
    DUPLICATES(1),
    SELECTORS(Form.LIST, 2),
    INTERFACE(1),
    REDUNDANCY_STATE(1),
    LAN_PORT(2),
    REPEAT_TIME(4),
    DEVICE_INDEX(2),
    MAX_DEVICE_INDEX(2),
    KEEP_DUPLICATES(1),
    SMK_STATE(1),
    DEVICE_TYPE(1),
    ANNUNCIATION_VERSION(4),
    DEVICE_VERSION(4),
    LINK_VERSIONS(Form.LIST, 4),

    CONNECT_OPTION(1),
    ACCESS_PROTECTION(1),
    PASSWORD_AND_GROUPS(2),
    VERSION_OD(Form.SIGNED, 2),
    PROFILE(2),
    ABORT_DETAIL(Form.OCTETS, 16),
    ABORT_IDENTIFIER(1),
    REASON(1),
    LOGICAL_STATUS(1),
    PHYSICAL_STATUS(1),
    LOCAL_DETAIL(4),
    VENDOR(Form.TEXT, 32),
    MODEL(Form.TEXT, 32),
    REVISION(Form.TEXT, 32),
    ALL_ATTRIBUTES(1),
    FROM_INDEX(1),
    INDEX(4),
    SUBINDEX(4),
    MORE_FOLLOWS(1),
    DESCRIPTIONS(1),
    CONSEQUENCE(2),
    FINAL_RESULT(1),
    REUSABLE(1),
    INDEXES(Form.LIST, 4),
    EVENT_NUMBER(4),
    ENABLED(1),
    DATA(Form.REST, 1),
    INFORMATION(Form.REST, 1),

    INTERFACES(1),
    INTERVAL(4),
    /** Four arrays, one after the other: A to A, B to A, A to B, B to B. The count is that of one. */
    PATH_STATUSES(Form.LIST, 16),
    ATTRIBUTES_VERSION(4),
    MAX_DIFFERENCE(1),
    LAN_FLAGS(1),
    AGING_TIME(4),
    SEND_A(Form.OCTETS, 16),
    RECEIVE_A(Form.OCTETS, 16),
    SEND_B(Form.OCTETS, 16),
    RECEIVE_B(Form.OCTETS, 16),
    RECEIVED_A(4),
    MISSED_A(4),
    FAULTS_A(4),
    RECEIVED_B(4),
    MISSED_B(4),
    FAULTS_B(4),
    CROSSED_CABLES(Form.LIST, 4),

    ERROR_CLASS(1),
    ERROR_CODE(1),
    ADDITIONAL_CODE(Form.SIGNED, 2),
    ADDITIONAL_DESCRIPTION(Form.TEXT, 16),
    PROGRAM_STATE(1),

    WRITABLE(1),
    NAME_LENGTH(4),
    TYPES_LENGTH(4),
    FIRST_STATIC(4),
    STATIC_LENGTH(4),
    FIRST_LIST(4),
    LISTS_LENGTH(4),
    FIRST_PROGRAM(4),
    PROGRAMS_LENGTH(4),
    DOMAIN_STATE(1),
    UPLOAD_STATE(1),
    USERS(4),
    DELETABLE(1),
    TYPE_INDEX(4),
    LENGTH(4),
    ELEMENTS(4),
    SYMBOL(Form.LIST, 1),
    /** Pairs of a type's index and a length. */
    COMPONENTS(Form.LIST, 8),

    COUNT16(Form.COUNT, 2),
    COUNT32(Form.COUNT, 4);

    /** How a field's octets are read. A list or a rest comes last; a list's length is in the layout's count. */
    public enum Form {
        UNSIGNED,
        SIGNED,
        TEXT,
        OCTETS,
        RESERVED,
        COUNT,
        LIST,
        REST
    }

    private final Form form;
    private final int size;

    Field(int size) {
        this(Form.UNSIGNED, size);
    }

    Field(Form form, int size) {
        this.form = form;
        this.size = size;
    }

    public Form form() {
        return form;
    }

    /** Its octets, or those of one entry. */
    public int size() {
        return size;
    }

    boolean isOpenEnded() {
        return form == Form.LIST || form == Form.REST;
    }
}
