package org.taktbus.hse.apdu;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taktbus.hse.net.Endpoint;
import org.taktbus.hse.net.IpFrame;
import org.taktbus.testing.Child;
import org.taktbus.testing.Needs;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

/** Every form from our encoder, with distinct values that are not zero, as Wireshark reads it. */
class WiresharkTest {
    /** Wireshark's name for each service, in the order of {@link Service}. */
    private static final List<String> SERVICES = List.of("""
            fda.open_sess fda.idle sm.find_tag_query sm.find_tag_reply sm.id sm.clear_addr sm.set_assign_info
            sm.clear_assign_info sm.dev_annunc fms.init fms.abort fms.status fms.unsolicited_status fms.id fms.get_od
            fms.init_put_od fms.put_od fms.terminate_put_od fms.gen_init_download_seq fms.gen_download_seg
            fms.gen_terminate_download_seq fms.init_download_seq fms.download_seg fms.terminate_download_seq
            fms.init_upload_seq fms.upload_seg fms.terminate_upload_seq fms.req_dom_download fms.req_dom_upload
            fms.create_pi fms.del_pi fms.start fms.stop fms.resume fms.reset fms.kill fms.read fms.read_with_subidx
            fms.write fms.write_with_subidx fms.def_variable_list fms.del_variable_list fms.info_report
            fms.info_report_with_subidx fms.info_report_on_change fms.info_report_on_change_with_subidx
            fms.ev_notification fms.alter_ev_condition_monitoring fms.ack_ev_notification lr.diagnostic_msg lr.get_info
            lr.put_info lr.get_statistics""".split("\\s+"));

    /** The last part of Wireshark's name for each field. */
    private static final Map<String, String> FIELDS = Arrays.stream("""
            SESSION_INDEX=sess_idx MAX_BUFFER=max_buf_siz MAX_MESSAGE=max_msg_len CONFIGURATION_USE=nma_conf_use
            INACTIVITY_SECONDS=inactivity_close_time TRANSMIT_DELAY=transmit_delay_time QUERY_TYPE=query_type ELEMENT=idx
            PD_TAG=pd_tag|tag VFD_TAG=vfd_tag H1_ADDRESS=h1_node_addr|h1_new_addr LINK_ID=fda_addr_link_id
            VFD_REFERENCE=vfd_ref NETWORK_ADDRESS=ip_addr|operational_ip_addr OD_VERSION=od_ver DEVICE_ID=dev_id
            DUPLICATES=dup|dup_detection_state SELECTORS=fda_addr_selector INTERFACE=interface_to_clear|transmission_if
            REDUNDANCY_STATE=dev_redundancy_state|req_dev_redundancy_state LAN_PORT=lr_port REPEAT_TIME=hse_repeat_time
            DEVICE_INDEX=dev_idx MAX_DEVICE_INDEX=max_dev_idx KEEP_DUPLICATES=req_clear_dup_detection_state
            SMK_STATE=smk_state DEVICE_TYPE=dev_type ANNUNCIATION_VERSION=annunc_ver_num DEVICE_VERSION=hse_dev_ver_num
            LINK_VERSIONS=h1_node_addr|ver_num CONNECT_OPTION=conn_opt ACCESS_PROTECTION=access_protection_supported_calling
            PASSWORD_AND_GROUPS=passwd_and_access_grps_calling VERSION_OD=ver_od_calling|ver_od_called
            PROFILE=prof_num_calling|prof_num_called ABORT_DETAIL=detail ABORT_IDENTIFIER=abort_id REASON=reason_code
            LOGICAL_STATUS=logical_status PHYSICAL_STATUS=physical_status LOCAL_DETAIL=local_detail VENDOR=vendor_name
            MODEL=model_name REVISION=revision ALL_ATTRIBUTES=all_attrs FROM_INDEX=start_idx_flag INDEX=idx|od_idx|index
            SUBINDEX=subidx MORE_FOLLOWS=more_follows DESCRIPTIONS=num_of_obj_desc CONSEQUENCE=consequence
            FINAL_RESULT=final_result REUSABLE=reusable INDEXES=dom_idx|idx EVENT_NUMBER=ev_num ENABLED=enabled
            DATA=data|object_descriptions|load_data|execution_argument|final_result INFORMATION=additional_info
            INTERFACES=num_of_network_ifs INTERVAL=diagnostic_msg_intvl PATH_STATUSES=if_._to_._status
            ATTRIBUTES_VERSION=lr_attrs_ver MAX_DIFFERENCE=max_msg_num_diff LAN_FLAGS=lr_flags AGING_TIME=aging_time
            SEND_A=.*if_a_send_addr RECEIVE_A=.*if_a_recv_addr SEND_B=.*if_b_send_addr RECEIVE_B=.*if_b_recv_addr
            RECEIVED_A=.*ind_recv_a MISSED_A=.*miss_a FAULTS_A=.*fault_a RECEIVED_B=.*ind_recv_b MISSED_B=.*miss_b
            FAULTS_B=.*fault_b CROSSED_CABLES=x_cable_stat ERROR_CLASS=err_class ERROR_CODE=err_code
            ADDITIONAL_CODE=additional_code ADDITIONAL_DESCRIPTION=additional_desc PROGRAM_STATE=pi_state
            COUNT16=num_of_(fda|dom|if).* COUNT32=num_of_entries|num_of_idxes|num_x_cable_stat""".split("\\s+"))
            .collect(Collectors.toMap(pair -> pair.split("=", 2)[0], pair -> pair.split("=", 2)[1]));

    private static final int ALL_OPTIONS =
            Header.NUMBER | Header.INVOKE_ID | Header.TIME_STAMP | Header.EXTENDED_CONTROL;

    private record Sample(Apdu apdu, Map<Field, Object> values) {}

    private int next;

    @Test
    void shouldReadBackEveryValueOfAllForms(@TempDir Path folder) throws Exception {
        List<Sample> samples = new ArrayList<>();
        for (Service service : Service.values()) {
            for (Kind kind : service.isConfirmed() ? List.of(Kind.values()) : List.of(Kind.REQUEST)) {
                samples.add(sample(service, kind));
            }
        }
        assertThat(Service.values()).hasSize(53);
        assertThat(samples).hasSize(137);

        NodeList packets = dissect(samples, folder.resolve("forms.pcap"));

        assertThat(packets.getLength()).isEqualTo(137);
        for (int i = 0; i < samples.size(); i++) {
            NodeList nodes = ((Element) packets.item(i)).getElementsByTagName("field");
            check(
                    samples.get(i),
                    IntStream.range(0, nodes.getLength())
                            .mapToObj(n -> (Element) nodes.item(n))
                            .toList());
        }
    }

    private Sample sample(Service service, Kind kind) {
        next = service.octet() % 16;
        Body body = new Body(service.layout(kind));
        Map<Field, Object> values = new LinkedHashMap<>();
        for (Field field : body.layout().fields()) {
            switch (field.form()) {
                case UNSIGNED, SIGNED -> {
                    long number = Long.parseLong(HexFormat.of().formatHex(octets(field.size())), 16);
                    number = field.form() == Field.Form.SIGNED ? -number : number;
                    body.with(field, number);
                    values.put(field, number);
                }
                case TEXT -> {
                    String text = "text-" + ++next;
                    body.with(field, text);
                    values.put(field, text);
                }
                case OCTETS, LIST, REST -> {
                    byte[] octets = octets(field.size() * (field.isOpenEnded() ? 3 : 1));
                    body.with(field, octets);
                    values.put(field, octets);
                }
                case COUNT -> values.put(field, 3L);
                case RESERVED -> {}
            }
        }
        return new Sample(
                new Apdu(service, kind, ALL_OPTIONS, 0x1234_5678, body, new Trailer(201, 202, 203, 204)), values);
    }

    private byte[] octets(int size) {
        byte[] octets = new byte[size];
        for (int i = 0; i < size; i++) {
            octets[i] = (byte) ++next;
        }
        return octets;
    }

    private static NodeList dissect(List<Sample> samples, Path file) throws Exception {
        ByteBuffer pcap = ByteBuffer.allocate(1 << 16);
        pcap.putInt(0xA1B2C3D4)
                .putShort((short) 2)
                .putShort((short) 4)
                .putLong(0)
                .putInt(65535)
                .putInt(1);
        for (Sample sample : samples) {
            byte[] apdu = sample.apdu().encode();
            assertThat(Apdu.decode(apdu).encode()).isEqualTo(apdu);
            UnsafeBuffer frame = new UnsafeBuffer(new byte[IpFrame.UDP_PAYLOAD + apdu.length]);
            frame.putBytes(IpFrame.UDP_PAYLOAD, apdu);
            int length = IpFrame.putUdp(frame, 0, 0x7F000001, 50000, new Endpoint(0x7F000002, 1090), apdu.length);
            pcap.putLong(0).putInt(length).putInt(length).put(frame.byteArray());
        }
        Files.write(file, Arrays.copyOf(pcap.array(), pcap.position()));
        String pdml = Child.output(List.of(
                Needs.program("tshark").toString(),
                "-n",
                "-r",
                file.toString(),
                "-T",
                "pdml",
                "-J",
                "ff _ws.malformed"));
        assertThat(pdml).doesNotContain("_ws.malformed", "ff.unknown_data", "ff.unknown_service");
        return DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader(pdml)))
                .getElementsByTagName("packet");
    }

    @SuppressWarnings("EnumOrdinal")
    private static void check(Sample sample, List<Element> fields) {
        Apdu apdu = sample.apdu();
        String form = "ff." + SERVICES.get(apdu.service().ordinal()) + "[._]"
                + List.of("req", "rsp", "err").get(apdu.kind().ordinal());
        assertThat(named(fields, form)).as(form).hasSize(1);
        Map.of(
                        "hdr.ver",
                        1L,
                        "hdr.fda_addr",
                        0x1234_5678L,
                        "hdr.len",
                        (long) apdu.encode().length,
                        "trailer.msg_num",
                        201L,
                        "trailer.invoke_id",
                        202L,
                        "trailer.time_stamp",
                        203L,
                        "trailer.extended_control_field",
                        204L)
                .forEach((name, value) -> assertThat(Long.decode(
                                named(fields, "ff." + name).getFirst().getAttribute("show")))
                        .as(form + name)
                        .isEqualTo(value));
        sample.values().forEach((field, value) -> {
            List<Element> found = named(fields, "ff\\.(?!hdr)(.*\\.)?(" + FIELDS.get(field.name()) + ")");
            String what = form + " " + field;
            assertThat(found).as(what).isNotEmpty();
            switch (value) {
                case Long number ->
                    assertThat(found)
                            .as(what)
                            .singleElement()
                            .extracting(one -> Long.decode(one.getAttribute("show")))
                            .isEqualTo(number);
                case String text ->
                    assertThat(found)
                            .as(what)
                            .filteredOn(one -> !one.getAttribute("size").equals("1"))
                            .singleElement()
                            .extracting(one -> one.getAttribute("show").strip())
                            .isEqualTo(text);
                default ->
                    assertThat(found.stream()
                                    .map(one -> one.getAttribute("value"))
                                    .collect(Collectors.joining()))
                            .as(what)
                            .isEqualTo(HexFormat.of().formatHex((byte[]) value));
            }
        });
    }

    private static List<Element> named(List<Element> fields, String pattern) {
        Pattern name = Pattern.compile(pattern);
        return fields.stream()
                .filter(field -> name.matcher(field.getAttribute("name")).matches())
                .toList();
    }
}
