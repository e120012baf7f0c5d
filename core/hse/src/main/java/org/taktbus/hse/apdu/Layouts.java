package org.taktbus.hse.apdu;

import static org.taktbus.hse.apdu.Field.ABORT_DETAIL;
import static org.taktbus.hse.apdu.Field.ABORT_IDENTIFIER;
import static org.taktbus.hse.apdu.Field.ACCESS_PROTECTION;
import static org.taktbus.hse.apdu.Field.ADDITIONAL_CODE;
import static org.taktbus.hse.apdu.Field.ADDITIONAL_DESCRIPTION;
import static org.taktbus.hse.apdu.Field.AGING_TIME;
import static org.taktbus.hse.apdu.Field.ALL_ATTRIBUTES;
import static org.taktbus.hse.apdu.Field.ANNUNCIATION_VERSION;
import static org.taktbus.hse.apdu.Field.ATTRIBUTES_VERSION;
import static org.taktbus.hse.apdu.Field.CONFIGURATION_USE;
import static org.taktbus.hse.apdu.Field.CONNECT_OPTION;
import static org.taktbus.hse.apdu.Field.CONSEQUENCE;
import static org.taktbus.hse.apdu.Field.COUNT16;
import static org.taktbus.hse.apdu.Field.COUNT32;
import static org.taktbus.hse.apdu.Field.CROSSED_CABLES;
import static org.taktbus.hse.apdu.Field.DATA;
import static org.taktbus.hse.apdu.Field.DESCRIPTIONS;
import static org.taktbus.hse.apdu.Field.DEVICE_ID;
import static org.taktbus.hse.apdu.Field.DEVICE_INDEX;
import static org.taktbus.hse.apdu.Field.DEVICE_TYPE;
import static org.taktbus.hse.apdu.Field.DEVICE_VERSION;
import static org.taktbus.hse.apdu.Field.DUPLICATES;
import static org.taktbus.hse.apdu.Field.ELEMENT;
import static org.taktbus.hse.apdu.Field.ENABLED;
import static org.taktbus.hse.apdu.Field.ERROR_CLASS;
import static org.taktbus.hse.apdu.Field.ERROR_CODE;
import static org.taktbus.hse.apdu.Field.EVENT_NUMBER;
import static org.taktbus.hse.apdu.Field.FAULTS_A;
import static org.taktbus.hse.apdu.Field.FAULTS_B;
import static org.taktbus.hse.apdu.Field.FINAL_RESULT;
import static org.taktbus.hse.apdu.Field.FROM_INDEX;
import static org.taktbus.hse.apdu.Field.H1_ADDRESS;
import static org.taktbus.hse.apdu.Field.INACTIVITY_SECONDS;
import static org.taktbus.hse.apdu.Field.INDEX;
import static org.taktbus.hse.apdu.Field.INDEXES;
import static org.taktbus.hse.apdu.Field.INFORMATION;
import static org.taktbus.hse.apdu.Field.INTERFACE;
import static org.taktbus.hse.apdu.Field.INTERFACES;
import static org.taktbus.hse.apdu.Field.INTERVAL;
import static org.taktbus.hse.apdu.Field.KEEP_DUPLICATES;
import static org.taktbus.hse.apdu.Field.LAN_FLAGS;
import static org.taktbus.hse.apdu.Field.LAN_PORT;
import static org.taktbus.hse.apdu.Field.LINK_ID;
import static org.taktbus.hse.apdu.Field.LINK_VERSIONS;
import static org.taktbus.hse.apdu.Field.LOCAL_DETAIL;
import static org.taktbus.hse.apdu.Field.LOGICAL_STATUS;
import static org.taktbus.hse.apdu.Field.MAX_BUFFER;
import static org.taktbus.hse.apdu.Field.MAX_DEVICE_INDEX;
import static org.taktbus.hse.apdu.Field.MAX_DIFFERENCE;
import static org.taktbus.hse.apdu.Field.MAX_MESSAGE;
import static org.taktbus.hse.apdu.Field.MISSED_A;
import static org.taktbus.hse.apdu.Field.MISSED_B;
import static org.taktbus.hse.apdu.Field.MODEL;
import static org.taktbus.hse.apdu.Field.MORE_FOLLOWS;
import static org.taktbus.hse.apdu.Field.NETWORK_ADDRESS;
import static org.taktbus.hse.apdu.Field.OD_VERSION;
import static org.taktbus.hse.apdu.Field.PASSWORD_AND_GROUPS;
import static org.taktbus.hse.apdu.Field.PATH_STATUSES;
import static org.taktbus.hse.apdu.Field.PD_TAG;
import static org.taktbus.hse.apdu.Field.PHYSICAL_STATUS;
import static org.taktbus.hse.apdu.Field.PROFILE;
import static org.taktbus.hse.apdu.Field.PROGRAM_STATE;
import static org.taktbus.hse.apdu.Field.QUERY_TYPE;
import static org.taktbus.hse.apdu.Field.REASON;
import static org.taktbus.hse.apdu.Field.RECEIVED_A;
import static org.taktbus.hse.apdu.Field.RECEIVED_B;
import static org.taktbus.hse.apdu.Field.RECEIVE_A;
import static org.taktbus.hse.apdu.Field.RECEIVE_B;
import static org.taktbus.hse.apdu.Field.REDUNDANCY_STATE;
import static org.taktbus.hse.apdu.Field.REPEAT_TIME;
import static org.taktbus.hse.apdu.Field.RESERVED1;
import static org.taktbus.hse.apdu.Field.RESERVED2;
import static org.taktbus.hse.apdu.Field.RESERVED3;
import static org.taktbus.hse.apdu.Field.REUSABLE;
import static org.taktbus.hse.apdu.Field.REVISION;
import static org.taktbus.hse.apdu.Field.SELECTORS;
import static org.taktbus.hse.apdu.Field.SEND_A;
import static org.taktbus.hse.apdu.Field.SEND_B;
import static org.taktbus.hse.apdu.Field.SESSION_INDEX;
import static org.taktbus.hse.apdu.Field.SMK_STATE;
import static org.taktbus.hse.apdu.Field.SUBINDEX;
import static org.taktbus.hse.apdu.Field.TRANSMIT_DELAY;
import static org.taktbus.hse.apdu.Field.VENDOR;
import static org.taktbus.hse.apdu.Field.VERSION_OD;
import static org.taktbus.hse.apdu.Field.VFD_REFERENCE;
import static org.taktbus.hse.apdu.Field.VFD_TAG;

/** The bodies of 4.3.5 and 4.3.6. Where a printed offset contradicts its neighbours, the fields' sizes decide. */
final class Layouts {
    static final Layout EMPTY = new Layout();
    static final Layout INDEXED = new Layout(INDEX);
    static final Layout VALUE = new Layout(DATA);
    static final Layout INDEXED_VALUE = new Layout(INDEX, DATA);
    static final Layout ELEMENT_OF = new Layout(INDEX, SUBINDEX);
    static final Layout ELEMENT_VALUE = new Layout(INDEX, SUBINDEX, DATA);

    /** Table 11. */
    static final Layout SESSION = new Layout(
            SESSION_INDEX,
            MAX_BUFFER,
            MAX_MESSAGE,
            RESERVED1,
            CONFIGURATION_USE,
            INACTIVITY_SECONDS,
            TRANSMIT_DELAY,
            PD_TAG);
    /** Table 13. */
    static final Layout TAG_QUERY = new Layout(QUERY_TYPE, RESERVED3, ELEMENT, PD_TAG, VFD_TAG);
    /** Table 14. */
    static final Layout TAG_REPLY = new Layout(
            QUERY_TYPE,
            H1_ADDRESS,
            LINK_ID,
            VFD_REFERENCE,
            INDEX,
            NETWORK_ADDRESS,
            OD_VERSION,
            DEVICE_ID,
            PD_TAG,
            DUPLICATES,
            RESERVED1,
            COUNT16,
            SELECTORS);
    /** Table 17. */
    static final Layout ADDRESS_TO_CLEAR = new Layout(DEVICE_ID, PD_TAG, INTERFACE, RESERVED3);
    /** Table 19. */
    static final Layout ASSIGNMENT = new Layout(
            DEVICE_ID,
            PD_TAG,
            H1_ADDRESS,
            REDUNDANCY_STATE,
            LAN_PORT,
            REPEAT_TIME,
            DEVICE_INDEX,
            MAX_DEVICE_INDEX,
            NETWORK_ADDRESS,
            RESERVED3,
            KEEP_DUPLICATES);
    /** Table 20. */
    static final Layout ASSIGNED = new Layout(RESERVED2, MAX_DEVICE_INDEX, REPEAT_TIME);
    /** Table 22. */
    static final Layout DEVICE_KEY = new Layout(DEVICE_ID, PD_TAG);
    /** Table 24, whose offsets from the repeat time to the annunciation's version are printed 4 too high. */
    static final Layout ANNUNCIATION = new Layout(
            SMK_STATE,
            DEVICE_TYPE,
            REDUNDANCY_STATE,
            DUPLICATES,
            DEVICE_INDEX,
            MAX_DEVICE_INDEX,
            NETWORK_ADDRESS,
            DEVICE_ID,
            PD_TAG,
            REPEAT_TIME,
            LAN_PORT,
            RESERVED2,
            ANNUNCIATION_VERSION,
            DEVICE_VERSION,
            COUNT32,
            LINK_VERSIONS);

    /** Table 25. */
    static final Layout CALLING =
            new Layout(CONNECT_OPTION, ACCESS_PROTECTION, PASSWORD_AND_GROUPS, VERSION_OD, PROFILE, PD_TAG);
    /** Table 26. */
    static final Layout CALLED = new Layout(VERSION_OD, PROFILE);
    /** Table 27. */
    static final Layout ABORT_REASON = new Layout(ABORT_DETAIL, ABORT_IDENTIFIER, REASON, RESERVED2);
    /** Table 28. */
    static final Layout STATUS = new Layout(LOGICAL_STATUS, PHYSICAL_STATUS, RESERVED2, LOCAL_DETAIL);
    /** Table 29. */
    static final Layout PRODUCT = new Layout(VENDOR, MODEL, REVISION);
    /** Table 30. */
    static final Layout OD_QUERY = new Layout(ALL_ATTRIBUTES, FROM_INDEX, RESERVED2, INDEX);
    /** Table 31. */
    static final Layout OD_PAGE = new Layout(MORE_FOLLOWS, DESCRIPTIONS, RESERVED2, DATA);
    /** Table 32. */
    static final Layout OD_CONSEQUENCE = new Layout(RESERVED2, CONSEQUENCE);
    /** Table 33. */
    static final Layout OD_ENTRIES = new Layout(DESCRIPTIONS, RESERVED3, DATA);
    /** Table 35. */
    static final Layout PUSHED_SEGMENT = new Layout(INDEX, MORE_FOLLOWS, RESERVED3, DATA);
    /** Table 37. */
    static final Layout RESULT = new Layout(FINAL_RESULT, RESERVED3);
    /** Tables 40 and 44. */
    static final Layout PULLED_SEGMENT = new Layout(MORE_FOLLOWS, RESERVED3, DATA);
    /** Table 41. */
    static final Layout INDEXED_RESULT = new Layout(INDEX, RESERVED3, FINAL_RESULT);
    /** Tables 46 and 47. */
    static final Layout LOAD_REQUEST = new Layout(INDEX, INFORMATION);
    /** Table 48. */
    static final Layout NEW_PROGRAM = new Layout(REUSABLE, RESERVED1, COUNT16, INDEXES);
    /** Table 62. */
    static final Layout NEW_LIST = new Layout(COUNT32, INDEXES);
    /** Table 69. */
    static final Layout EVENT = new Layout(INDEX, EVENT_NUMBER, DATA);
    /** Table 70. */
    static final Layout MONITORING = new Layout(INDEX, RESERVED3, ENABLED);
    /** Table 71. */
    static final Layout ACKNOWLEDGEMENT = new Layout(INDEX, EVENT_NUMBER);

    /** Table 72. */
    static final Layout DIAGNOSIS = new Layout(
            DEVICE_INDEX, INTERFACES, INTERFACE, INTERVAL, PD_TAG, RESERVED1, DUPLICATES, COUNT16, PATH_STATUSES);
    /** Table 73. */
    static final Layout LAN_INFORMATION = new Layout(
            ATTRIBUTES_VERSION,
            MAX_DIFFERENCE,
            LAN_FLAGS,
            RESERVED2,
            INTERVAL,
            AGING_TIME,
            SEND_A,
            RECEIVE_A,
            SEND_B,
            RECEIVE_B);
    /** Table 74. */
    static final Layout LAN_STATISTICS =
            new Layout(RECEIVED_A, MISSED_A, FAULTS_A, RECEIVED_B, MISSED_B, FAULTS_B, COUNT32, CROSSED_CABLES);

    /** Table 87. The additional code has the two octets of its type, here and in the next two. */
    static final Layout COMMON_ERROR = new Layout(ERROR_CLASS, ERROR_CODE, ADDITIONAL_CODE, ADDITIONAL_DESCRIPTION);
    /** Table 88. */
    static final Layout PROGRAM_ERROR =
            new Layout(PROGRAM_STATE, RESERVED3, ERROR_CLASS, ERROR_CODE, ADDITIONAL_CODE, ADDITIONAL_DESCRIPTION);
    /** Table 89. */
    static final Layout OD_ERROR = new Layout(INDEX, ERROR_CLASS, ERROR_CODE, ADDITIONAL_CODE, ADDITIONAL_DESCRIPTION);

    private Layouts() {}
}
