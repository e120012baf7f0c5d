package org.taktbus.hse.apdu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.taktbus.hse.apdu.Field.ANNUNCIATION_VERSION;
import static org.taktbus.hse.apdu.Field.CONFIGURATION_USE;
import static org.taktbus.hse.apdu.Field.CONNECT_OPTION;
import static org.taktbus.hse.apdu.Field.DATA;
import static org.taktbus.hse.apdu.Field.DESCRIPTIONS;
import static org.taktbus.hse.apdu.Field.DEVICE_ID;
import static org.taktbus.hse.apdu.Field.DEVICE_INDEX;
import static org.taktbus.hse.apdu.Field.DEVICE_TYPE;
import static org.taktbus.hse.apdu.Field.DEVICE_VERSION;
import static org.taktbus.hse.apdu.Field.INACTIVITY_SECONDS;
import static org.taktbus.hse.apdu.Field.INDEX;
import static org.taktbus.hse.apdu.Field.INTERFACE;
import static org.taktbus.hse.apdu.Field.INTERFACES;
import static org.taktbus.hse.apdu.Field.INTERVAL;
import static org.taktbus.hse.apdu.Field.KEEP_DUPLICATES;
import static org.taktbus.hse.apdu.Field.LAN_PORT;
import static org.taktbus.hse.apdu.Field.LENGTH;
import static org.taktbus.hse.apdu.Field.MAX_BUFFER;
import static org.taktbus.hse.apdu.Field.MAX_DEVICE_INDEX;
import static org.taktbus.hse.apdu.Field.MAX_MESSAGE;
import static org.taktbus.hse.apdu.Field.NETWORK_ADDRESS;
import static org.taktbus.hse.apdu.Field.OD_VERSION;
import static org.taktbus.hse.apdu.Field.PATH_STATUSES;
import static org.taktbus.hse.apdu.Field.PD_TAG;
import static org.taktbus.hse.apdu.Field.QUERY_TYPE;
import static org.taktbus.hse.apdu.Field.REASON;
import static org.taktbus.hse.apdu.Field.REPEAT_TIME;
import static org.taktbus.hse.apdu.Field.SELECTORS;
import static org.taktbus.hse.apdu.Field.SESSION_INDEX;
import static org.taktbus.hse.apdu.Field.SMK_STATE;
import static org.taktbus.hse.apdu.Field.SUBINDEX;
import static org.taktbus.hse.apdu.Field.TYPE_INDEX;
import static org.taktbus.hse.apdu.Field.VERSION_OD;
import static org.taktbus.hse.apdu.Field.VFD_REFERENCE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taktbus.hse.net.Endpoint;

/** Octets that were assembled from the standard's tables, apart from the encoder. */
class ApduTest {
    private static final String DEV1 = "44455631" + "20".repeat(28);
    private static final String ID1 = "494431" + "20".repeat(29);
    private static final String ADDRESS = "00".repeat(10) + "ffff c000020a";
    private static final byte[] FIELD = Endpoint.toField(Endpoint.unicast("192.0.2.10"));
    private static final byte[] MEASURED = hex("80 41c80000");

    private static byte[] hex(String text) {
        return HexFormat.of().parseHex(text.replace(" ", ""));
    }

    private static void check(Apdu apdu, String octets) {
        assertThat(HexFormat.of().formatHex(apdu.encode())).isEqualTo(octets.replace(" ", ""));
        Apdu back = Apdu.decode(hex(octets));
        assertThat(back).usingRecursiveComparison().ignoringFields("body").isEqualTo(apdu);
        assertThat(back.body().octets()).isEqualTo(apdu.body().octets());
    }

    @Test
    void shouldMatchTheSessionExamples() {
        Body asked = Service.OPEN_SESSION
                .request()
                .with(MAX_BUFFER, 1460)
                .with(MAX_MESSAGE, 1024)
                .with(CONFIGURATION_USE, true)
                .with(INACTIVITY_SECONDS, 30)
                .with(PD_TAG, "DEV1");
        Apdu open = Apdu.request(Service.OPEN_SESSION, 0, asked, 1);
        check(open, "01400481 00000000 00000044 00000000 000005b4 00000400 00 01 001e 00000000" + DEV1 + "00000001");
        check(
                open.response(asked.copy().with(SESSION_INDEX, 7)),
                "01400581 00000000 00000044 00000007 000005b4 00000400 00 01 001e 00000000" + DEV1 + "00000001");
        check(
                open.error(new Refusal(ErrorCode.PARAMETER_INCONSISTENT).proposing(1460, 512, 30, 0)),
                "01400681 00000000 00000024 05 04 0001 000005b4 00000200 0000001e 00000000 00000001");
        check(Apdu.request(Service.IDLE, 0x11, Service.IDLE.request(), 9), "01400483 00000011 00000010 00000009");
    }

    @Test
    void shouldMatchTheFmsExamples() {
        check(
                Apdu.request(
                        Service.INITIATE,
                        0,
                        Service.INITIATE.request().with(CONNECT_OPTION, 2).with(PD_TAG, "DEV1"),
                        2),
                "01400ce0 00000000 00000038 02 00 0000 0000 0000" + DEV1 + "00000002");
        check(
                new Apdu(
                        Service.INITIATE,
                        Kind.RESPONSE,
                        0x40,
                        0x11,
                        Service.INITIATE.response().with(VERSION_OD, 1),
                        Trailer.of(0, 2)),
                "01400de0 00000011 00000014 0001 0000 00000002");
        Apdu read = Apdu.request(Service.READ, 0x11, Service.READ.request().with(INDEX, 1000), 3);
        check(read, "01400c82 00000011 00000014 000003e8 00000003");
        check(
                read.response(Service.READ.response().with(DATA, MEASURED)),
                "01400d82 00000011 00000015 80 41c80000 00000003");
        check(
                read.error(new Refusal(ErrorCode.OBJECT_NON_EXISTENT)),
                "01400e82 00000011 00000024 06 07 0000" + "20".repeat(16) + "00000003");
        check(
                new Apdu(
                        Service.WRITE_SUBINDEX,
                        Kind.REQUEST,
                        0xC0,
                        0x11,
                        Service.WRITE_SUBINDEX
                                .request()
                                .with(INDEX, 1000)
                                .with(SUBINDEX, 2)
                                .with(DATA, hex("41c80000")),
                        Trailer.of(5, 4)),
                "01c00cd3 00000011 00000020 000003e8 00000002 41c80000 00000005 00000004");
        byte[] variable = new Description(
                        ObjectCode.VARIABLE,
                        1000,
                        ObjectCode.VARIABLE.attributes().with(TYPE_INDEX, 8).with(LENGTH, 4),
                        "")
                .encode(false, _ -> 0);
        check(
                Apdu.request(Service.GET_OD, 0x11, Service.GET_OD.request(), 10)
                        .response(
                                Service.GET_OD.response().with(DESCRIPTIONS, 1).with(DATA, variable)),
                "01400d84 00000011 00000028 00 01 0000 ffff 17 00 0014 0000 000003e8 00000008 00000004 0000000a");
        check(
                Apdu.request(Service.ABORT, 0x11, Service.ABORT.request().with(REASON, 1), 0),
                "01400c70 00000011 00000024" + "00".repeat(16) + "00 01 0000 00000000");
        Body report = Service.REPORT.request().with(INDEX, 1000).with(DATA, MEASURED);
        check(
                new Apdu(
                        Service.REPORT,
                        Kind.REQUEST,
                        0xA8,
                        0x10020,
                        report,
                        new Trailer(42, 0, 0x0102030405060708L, 0)),
                "01a80c00 00010020 00000025 000003e8 80 41c80000 0000002a 0102030405060708 00000000");
        check(
                new Apdu(Service.REPORT, Kind.REQUEST, 0x83, 0x10020, report, Trailer.of(43, 0)),
                "01830c00 00010020 0000001c 000003e8 80 41c80000 000000 0000002b");
    }

    @Test
    void shouldMatchTheManagementExamples() {
        Body annunciation = Service.DEVICE_ANNUNCIATION
                .request()
                .with(SMK_STATE, 4)
                .with(DEVICE_TYPE, 0x20)
                .with(DEVICE_INDEX, 5)
                .with(MAX_DEVICE_INDEX, 64)
                .with(NETWORK_ADDRESS, FIELD)
                .with(DEVICE_ID, "ID1")
                .with(PD_TAG, "DEV1")
                .with(REPEAT_TIME, 15000)
                .with(LAN_PORT, 3622)
                .with(ANNUNCIATION_VERSION, 7)
                .with(DEVICE_VERSION, 9);
        check(
                new Apdu(Service.DEVICE_ANNUNCIATION, Kind.REQUEST, 0, 2, annunciation, Trailer.NONE),
                "01000810 00000002 00000078 04 20 00 00 0005 0040" + ADDRESS + ID1 + DEV1
                        + "00003a98 0e26 0000 00000007 00000009 00000000");
        check(
                Apdu.request(
                        Service.FIND_TAG_QUERY,
                        2,
                        Service.FIND_TAG_QUERY.request().with(PD_TAG, "DEV1"),
                        6),
                "01400801 00000002 00000058 00 000000 00000000" + DEV1 + "00".repeat(32) + "00000006");
        Body reply = Service.FIND_TAG_REPLY
                .request()
                .with(QUERY_TYPE, 1)
                .with(VFD_REFERENCE, 2)
                .with(NETWORK_ADDRESS, FIELD)
                .with(OD_VERSION, 1)
                .with(DEVICE_ID, "ID1")
                .with(PD_TAG, "DEV1")
                .with(SELECTORS, List.of(0x21, 0x22));
        check(
                Apdu.request(Service.FIND_TAG_REPLY, 2, reply, 6),
                "01400802 00000002 00000078 01 00 0000 00000002 00000000" + ADDRESS + "00000001" + ID1 + DEV1
                        + "00 00 0002 0021 0022 00000006");
        check(
                Apdu.request(Service.SM_IDENTIFY, 2, Service.SM_IDENTIFY.request(), 7),
                "01400883 00000002 00000010 00000007");
        Body assignment = Service.SET_ASSIGNMENT
                .request()
                .with(DEVICE_ID, "ID1")
                .with(PD_TAG, "DEV1")
                .with(LAN_PORT, 3622)
                .with(REPEAT_TIME, 15000)
                .with(DEVICE_INDEX, 5)
                .with(MAX_DEVICE_INDEX, 64)
                .with(NETWORK_ADDRESS, FIELD)
                .with(KEEP_DUPLICATES, 3);
        check(
                Apdu.request(Service.SET_ASSIGNMENT, 2, assignment, 8),
                "0140088e 00000002 00000070" + ID1 + DEV1 + "00 00 0e26 00003a98 0005 0040" + ADDRESS
                        + "000000 03 00000008");
        Body diagnosis = Service.DIAGNOSTIC_MESSAGE
                .request()
                .with(DEVICE_INDEX, 5)
                .with(INTERFACES, 2)
                .with(INTERFACE, 1)
                .with(INTERVAL, 1000)
                .with(PD_TAG, "DEV1")
                .with(PATH_STATUSES, List.of(0x80000000, 0, 0, 1));
        check(
                new Apdu(Service.DIAGNOSTIC_MESSAGE, Kind.REQUEST, 0x80, 0, diagnosis, Trailer.NONE),
                "01801001 00000000 0000004c 0005 02 01 000003e8" + DEV1
                        + "00 00 0001 80000000 00000000 00000000 00000001 00000000");
    }

    @ParameterizedTest
    @CsvSource({
        "09400c82 00000011 00000014 000003e8 00000003, UNSUPPORTED_VERSION",
        "01500c82 00000011 00000014 000003e8 00000003, INVALID_OPTIONS",
        "01401482 00000011 00000014 000003e8 00000003, UNSUPPORTED_PROTOCOL",
        "01400cff 00000011 00000014 000003e8 00000003, UNSUPPORTED_SERVICE",
        "01400f82 00000011 00000014 000003e8 00000003, UNSUPPORTED_SERVICE",
        "01400c82 00000011 00000015 000003e8 00000003, PDU_SIZE",
        "01400c82 00000011 00000015 000003e8 00 00000003, PDU_SIZE",
        "01e80c82 00000011 00000014 000003e8 00000003, PDU_SIZE",
        "01400c87 00000011 00000018 40000001 000003e8 00000003, PDU_SIZE"
    })
    void shouldNameWhatIsWrong(String octets, ErrorCode code) {
        assertThatThrownBy(() -> Apdu.decode(hex(octets)))
                .isInstanceOfSatisfying(Refusal.class, e -> assertThat(e.code()).isEqualTo(code));
    }

    /** The sizes of the short forms, and where the access octets of the long forms lie, by Tables 76 to 86. */
    @ParameterizedTest
    @CsvSource({
        "NULL,0,12,0",
        "DICTIONARY,16,52,0",
        "DOMAIN,18,24,32",
        "PROGRAM,19,20,20",
        "EVENT,20,24,24",
        "DATA_TYPE,21,20,0",
        "STRUCTURE,22,16,0",
        "VARIABLE,23,20,28",
        "ARRAY,24,24,32",
        "RECORD,25,20,44",
        "LIST,26,16,16"
    })
    void shouldLayOutDescriptions(ObjectCode code, int number, int size, int access) {
        Description description = new Description(code, 0x01020304, code.attributes(), 0x0A0B0C0D, "Tank");
        assertThat(description.encode(false, _ -> 3))
                .hasSize(size)
                .startsWith(hex("ffff%02x00%04x000001020304".formatted(number, size)));
        byte[] longForm = description.encode(true, _ -> 3);
        List<Description> back = new ArrayList<>();
        Description.decode(longForm, 1, _ -> 3, back::add);
        assertThat(back.getFirst().code()).isEqualTo(code);
        assertThat(back.getFirst().name()).isEqualTo(access == 0 ? "" : "Tank");
        if (access != 0) {
            assertThat(Arrays.copyOfRange(longForm, access, access + 13))
                    .isEqualTo(hex("0a0b0c0d 00000000 54616e6b20"));
        }
    }
}
