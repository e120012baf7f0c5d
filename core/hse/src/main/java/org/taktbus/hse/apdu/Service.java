package org.taktbus.hse.apdu;

import static org.taktbus.hse.apdu.Layouts.ABORT_REASON;
import static org.taktbus.hse.apdu.Layouts.ACKNOWLEDGEMENT;
import static org.taktbus.hse.apdu.Layouts.ADDRESS_TO_CLEAR;
import static org.taktbus.hse.apdu.Layouts.ANNUNCIATION;
import static org.taktbus.hse.apdu.Layouts.ASSIGNED;
import static org.taktbus.hse.apdu.Layouts.ASSIGNMENT;
import static org.taktbus.hse.apdu.Layouts.CALLED;
import static org.taktbus.hse.apdu.Layouts.CALLING;
import static org.taktbus.hse.apdu.Layouts.COMMON_ERROR;
import static org.taktbus.hse.apdu.Layouts.DEVICE_KEY;
import static org.taktbus.hse.apdu.Layouts.DIAGNOSIS;
import static org.taktbus.hse.apdu.Layouts.ELEMENT_OF;
import static org.taktbus.hse.apdu.Layouts.ELEMENT_VALUE;
import static org.taktbus.hse.apdu.Layouts.EMPTY;
import static org.taktbus.hse.apdu.Layouts.EVENT;
import static org.taktbus.hse.apdu.Layouts.INDEXED;
import static org.taktbus.hse.apdu.Layouts.INDEXED_RESULT;
import static org.taktbus.hse.apdu.Layouts.INDEXED_VALUE;
import static org.taktbus.hse.apdu.Layouts.LAN_INFORMATION;
import static org.taktbus.hse.apdu.Layouts.LAN_STATISTICS;
import static org.taktbus.hse.apdu.Layouts.LOAD_REQUEST;
import static org.taktbus.hse.apdu.Layouts.MONITORING;
import static org.taktbus.hse.apdu.Layouts.NEW_LIST;
import static org.taktbus.hse.apdu.Layouts.NEW_PROGRAM;
import static org.taktbus.hse.apdu.Layouts.OD_CONSEQUENCE;
import static org.taktbus.hse.apdu.Layouts.OD_ENTRIES;
import static org.taktbus.hse.apdu.Layouts.OD_ERROR;
import static org.taktbus.hse.apdu.Layouts.OD_PAGE;
import static org.taktbus.hse.apdu.Layouts.OD_QUERY;
import static org.taktbus.hse.apdu.Layouts.PRODUCT;
import static org.taktbus.hse.apdu.Layouts.PROGRAM_ERROR;
import static org.taktbus.hse.apdu.Layouts.PULLED_SEGMENT;
import static org.taktbus.hse.apdu.Layouts.PUSHED_SEGMENT;
import static org.taktbus.hse.apdu.Layouts.RESULT;
import static org.taktbus.hse.apdu.Layouts.SESSION;
import static org.taktbus.hse.apdu.Layouts.STATUS;
import static org.taktbus.hse.apdu.Layouts.TAG_QUERY;
import static org.taktbus.hse.apdu.Layouts.TAG_REPLY;
import static org.taktbus.hse.apdu.Layouts.VALUE;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.taktbus.engine.config.Table;

/** The services of 4.3.5: the ASE, the id, and the body of each form. One without a response is unconfirmed. */
@SuppressWarnings("ImmutableEnumChecker") // A layout does not change once it is built.
public enum Service {
    OPEN_SESSION(Header.SESSION, 1, SESSION, SESSION),
    IDLE(Header.SESSION, 3, EMPTY, EMPTY),

    FIND_TAG_QUERY(Header.SM, 1, TAG_QUERY),
    FIND_TAG_REPLY(Header.SM, 2, TAG_REPLY),
    SM_IDENTIFY(Header.SM, 3, EMPTY, ANNUNCIATION),
    CLEAR_ADDRESS(Header.SM, 12, ADDRESS_TO_CLEAR, EMPTY),
    SET_ASSIGNMENT(Header.SM, 14, ASSIGNMENT, ASSIGNED),
    CLEAR_ASSIGNMENT(Header.SM, 15, DEVICE_KEY, EMPTY),
    DEVICE_ANNUNCIATION(Header.SM, 16, ANNUNCIATION),

    INITIATE(Header.FMS, 96, CALLING, CALLED),
    ABORT(Header.FMS, 112, ABORT_REASON),
    GET_STATUS(Header.FMS, 0, EMPTY, STATUS),
    STATUS_NOTIFICATION(Header.FMS, 1, STATUS),
    IDENTIFY(Header.FMS, 1, EMPTY, PRODUCT),
    GET_OD(Header.FMS, 4, OD_QUERY, OD_PAGE),
    INITIATE_PUT_OD(Header.FMS, 28, OD_CONSEQUENCE, EMPTY),
    PUT_OD(Header.FMS, 29, OD_ENTRIES, EMPTY),
    TERMINATE_PUT_OD(Header.FMS, 30, EMPTY, EMPTY, OD_ERROR),
    GENERIC_INITIATE_DOWNLOAD(Header.FMS, 31, INDEXED, EMPTY),
    GENERIC_DOWNLOAD_SEGMENT(Header.FMS, 32, PUSHED_SEGMENT, EMPTY),
    GENERIC_TERMINATE_DOWNLOAD(Header.FMS, 33, INDEXED, RESULT),
    INITIATE_DOWNLOAD(Header.FMS, 9, INDEXED, EMPTY),
    DOWNLOAD_SEGMENT(Header.FMS, 10, INDEXED, PULLED_SEGMENT),
    TERMINATE_DOWNLOAD(Header.FMS, 11, INDEXED_RESULT, EMPTY),
    INITIATE_UPLOAD(Header.FMS, 12, INDEXED, EMPTY),
    UPLOAD_SEGMENT(Header.FMS, 13, INDEXED, PULLED_SEGMENT),
    TERMINATE_UPLOAD(Header.FMS, 14, INDEXED, EMPTY),
    REQUEST_DOWNLOAD(Header.FMS, 15, LOAD_REQUEST, EMPTY),
    REQUEST_UPLOAD(Header.FMS, 16, LOAD_REQUEST, EMPTY),
    CREATE_PROGRAM(Header.FMS, 17, NEW_PROGRAM, INDEXED),
    DELETE_PROGRAM(Header.FMS, 18, INDEXED, EMPTY),
    START(Header.FMS, 19, INDEXED_VALUE, EMPTY, PROGRAM_ERROR),
    STOP(Header.FMS, 20, INDEXED, EMPTY, PROGRAM_ERROR),
    RESUME(Header.FMS, 21, INDEXED_VALUE, EMPTY, PROGRAM_ERROR),
    RESET(Header.FMS, 22, INDEXED, EMPTY, PROGRAM_ERROR),
    KILL(Header.FMS, 23, INDEXED, EMPTY),
    READ(Header.FMS, 2, INDEXED, VALUE),
    READ_SUBINDEX(Header.FMS, 82, ELEMENT_OF, VALUE),
    WRITE(Header.FMS, 3, INDEXED_VALUE, EMPTY),
    WRITE_SUBINDEX(Header.FMS, 83, ELEMENT_VALUE, EMPTY),
    DEFINE_LIST(Header.FMS, 7, NEW_LIST, INDEXED),
    DELETE_LIST(Header.FMS, 8, INDEXED, EMPTY),
    REPORT(Header.FMS, 0, INDEXED_VALUE),
    REPORT_SUBINDEX(Header.FMS, 16, ELEMENT_VALUE),
    REPORT_ON_CHANGE(Header.FMS, 17, INDEXED_VALUE),
    REPORT_ON_CHANGE_SUBINDEX(Header.FMS, 18, ELEMENT_VALUE),
    EVENT_NOTIFICATION(Header.FMS, 2, EVENT),
    ALTER_EVENT_MONITORING(Header.FMS, 24, MONITORING, EMPTY),
    ACKNOWLEDGE_EVENT(Header.FMS, 25, ACKNOWLEDGEMENT, EMPTY),

    DIAGNOSTIC_MESSAGE(Header.LAN, 1, DIAGNOSIS),
    GET_LAN_INFORMATION(Header.LAN, 1, EMPTY, LAN_INFORMATION),
    PUT_LAN_INFORMATION(Header.LAN, 2, LAN_INFORMATION, LAN_INFORMATION),
    GET_LAN_STATISTICS(Header.LAN, 3, EMPTY, LAN_STATISTICS);

    private static final @Nullable Service[] BY_CODE = new Service[(Header.LAN + 1) << Byte.SIZE];

    static {
        for (Service service : values()) {
            BY_CODE[service.ase << Byte.SIZE | service.octet] = service;
        }
    }

    private final int ase;
    private final int octet;
    private final List<Layout> forms;

    Service(int ase, int id, Layout... layouts) {
        this.ase = ase;
        this.octet = layouts.length > 1 ? Header.CONFIRMED | id : id;
        this.forms = layouts.length == 2 ? List.of(layouts[0], layouts[1], COMMON_ERROR) : List.of(layouts);
    }

    /** The service with a header's ASE and service octet. Does not allocate. */
    public static @Nullable Service of(int ase, int octet) {
        return ase > Header.LAN ? null : BY_CODE[ase << Byte.SIZE | octet];
    }

    public int ase() {
        return ase;
    }

    /** The id with the confirmed flag. */
    public int octet() {
        return octet;
    }

    public boolean isConfirmed() {
        return octet >= Header.CONFIRMED;
    }

    public Layout layout(Kind kind) {
        return forms.get(kind.ordinal());
    }

    /** A request's body, all zero. */
    public Body request() {
        return new Body(layout(Kind.REQUEST));
    }

    /** A response's body, all zero. */
    public Body response() {
        return new Body(layout(Kind.RESPONSE));
    }

    /** Its name for people. */
    public String word() {
        return Table.word(this);
    }
}
