package org.taktbus.powerlink.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.params.provider.MethodSource;
import org.taktbus.engine.Link;
import org.taktbus.engine.wire.Ethernet;
import org.taktbus.powerlink.frame.Asnd;
import org.taktbus.powerlink.frame.Frame;
import org.taktbus.powerlink.frame.IdentResponse;
import org.taktbus.powerlink.frame.NmtCommand;
import org.taktbus.powerlink.frame.NmtFrame;
import org.taktbus.powerlink.frame.Poll;
import org.taktbus.powerlink.frame.Soa;
import org.taktbus.powerlink.frame.Soc;
import org.taktbus.powerlink.frame.SyncRequest;
import org.taktbus.powerlink.frame.SyncResponse;
import org.taktbus.powerlink.report.Reports;
import org.taktbus.powerlink.sdo.Ip;
import org.taktbus.powerlink.sdo.SdoAbort;
import org.taktbus.powerlink.sdo.SdoEndpoint;
import org.taktbus.powerlink.sdo.SdoPdu;

/** A frame that the codecs call whole can be read to its last field; the buffer ends where the frame does. */
class CodecFuzzTest {
    static Stream<byte[]> frames() {
        byte[] ip = HexFormat.of()
                .parseHex("020000000001020000000002" + "0800" + "4500002400004000401" + "1f086c0a864f0c0a86401"
                        + "0eeb0eeb00100000" + "0600000500010000");
        Stream<byte[]> powerlink = Stream.of(
                        "01fff0",
                        "0301f00001000000" + "0400",
                        "04ff01fd01000000" + "0400",
                        "05fff0fd00000601",
                        "06ff0101",
                        "06ff0102",
                        "06f00103",
                        "0601f004b0",
                        "0601f00502060000" + "000000020400000020100100",
                        "06ff0106",
                        "06ff01a0")
                .map(hex -> Arrays.copyOf(
                        HexFormat.of().parseHex("01111e000004020000000001" + "88ab" + hex), IdentResponse.LENGTH));
        return Stream.concat(powerlink, Stream.of(ip));
    }

    @MethodSource("frames")
    @FuzzTest
    void shouldReadOnlyWithinTheFrame(byte[] octets) {
        for (int length = Math.min(octets.length, Link.MAX_FRAME);
                length >= Ethernet.HEADER;
                length -= 1 + length / 200) {
            read(new UnsafeBuffer(octets, 0, length), length);
        }
    }

    private static void read(DirectBuffer in, int length) {
        if (Ip.targetNode(in, 0, length) != 0 && Ethernet.etherType(in, 0) == SdoEndpoint.IPV4) {
            int udp = Ip.sdoDatagram(in, 0, length);
            if (udp >= 0) {
                assertThat(Ip.payload(udp) + Ip.payloadLength(in, udp)).isLessThanOrEqualTo(length);
            }
        }
        if (!Frame.isWhole(in, 0, length)) {
            return;
        }
        switch (Frame.type(in, 0)) {
            case Frame.SOC -> {
                assertThat(Soc.epochNanos(in, 0)).isNotNegative();
                var _ = Soc.relativeMicros(in, 0);
            }
            case Frame.PREQ, Frame.PRES -> in.boundsCheck(Poll.PAYLOAD, Poll.size(in, 0));
            case Frame.SOA, Frame.AINV -> {
                var _ = Soa.service(in, 0) == Asnd.SYNC ? SyncRequest.address(in, 0) : Soa.version(in, 0);
            }
            case Frame.ASND -> assertThat(describe(in, length)).doesNotContainPattern("\\p{Cntrl}");
            default -> {}
        }
    }

    private static String describe(DirectBuffer in, int length) {
        int command = Asnd.BODY + SdoPdu.SEQUENCE_HEADER;
        return switch (Asnd.service(in, 0)) {
            case Asnd.IDENT -> Reports.identity(in, 0) + Reports.identity(in, 0).hostName();
            case Asnd.STATUS ->
                Reports.status(in, 0, length)
                        + Reports.status(in, 0, length).errors().toString();
            case Asnd.NMT_REQUEST, Asnd.NMT_COMMAND ->
                NmtCommand.name(NmtFrame.command(in, 0)) + NmtFrame.target(in, 0);
            case Asnd.SYNC -> Long.toString(SyncResponse.get(in, 0, SyncResponse.Field.SECOND_PRES_TIME));
            case Asnd.SDO ->
                SdoPdu.hasCommand(in, command, length - command)
                        ? SdoAbort.describe(SdoPdu.abortCode(in, command))
                        : "";
            default -> Reports.vendor(in, 0, length).toString();
        };
    }
}
