package org.taktbus.powerlink.cn;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Pending;
import org.taktbus.engine.RunOptions;
import org.taktbus.engine.Value;
import org.taktbus.engine.dictionary.Entry;
import org.taktbus.powerlink.description.Description;
import org.taktbus.powerlink.frame.Asnd;
import org.taktbus.powerlink.frame.Soa;
import org.taktbus.powerlink.frame.SyncRequest;
import org.taktbus.powerlink.service.DeviceError;
import org.taktbus.powerlink.service.DeviceService;
import org.taktbus.powerlink.service.Sdo;
import org.taktbus.powerlink.service.StateCommand;
import org.taktbus.testing.Child;
import org.taktbus.testing.Needs;
import org.taktbus.testing.Tshark;

/** Every kind of frame that a node sends, as Wireshark reads it. Node 1 asks node 2, so both sides of SDO are there. */
class WiresharkTest {
    @TempDir
    Path folder;

    private Path capture;

    private Bench open() {
        capture = folder.resolve("nodes.pcapng");
        Description description = Io.description(Entry.of(0x2100, 0, "Block", DataType.DOMAIN, Entry.Access.READ_WRITE)
                .withCapacity(1000));
        Bench bench = new Bench(
                CnProtocol.plan(Map.of(1, description, 2, description), Bench.CYCLE),
                RunOptions.defaults().withRecording(capture),
                CycleHandler.NONE);
        bench.boot();
        return bench;
    }

    /** For each frame that passes the filter, the fields that it has. */
    private List<String> read(String filter, String fields) {
        return Tshark.fields(capture, filter, fields.split(" ")).stream()
                .map(row -> String.join(" ", row).strip().replaceAll(" +", " "))
                .toList();
    }

    @Test
    void shouldReportStatusIdentityAndRequests() {
        try (Bench bench = open()) {
            DeviceService service = bench.devices.service(DeviceService.class);
            var _ = service.raise(
                    1, DeviceError.of(402, 0x4310).withRegisterBits(0x08).withInformation(95));
            var _ = service.setSpecificErrors(1, new byte[] {1, 2, 3, 4, 5, 6});
            var _ = service.request(1, StateCommand.STOP_NODE, 3, 9);
            bench.cycle(Asnd.STATUS, 1, 0);
            bench.cycle(Asnd.IDENT, 2, 0);
            bench.sync(2, SyncRequest.PRES_TIME_VALID, 1234, 0);
            bench.cycle(Asnd.NMT_REQUEST, 1, 0);
        }
        List<String> reports = read(
                "epl.asnd.svid in {1, 2, 3, 6}",
                String.join(
                        " ",
                        "epl.src",
                        "epl.asnd.sres.en epl.asnd.res.seb.bit3 epl.asnd.res.seb.devicespecific_err",
                        "epl.asnd.sres.el.entry.type.profile epl.asnd.sres.el.entry.type.mode",
                        "epl.asnd.sres.el.entry.code epl.asnd.sres.el.entry.add",
                        "epl.asnd.ires.state epl.asnd.ires.features epl.asnd.ires.mtu epl.asnd.ires.ip epl.asnd.ires.hostname",
                        "epl.asnd.syncresponse.latency epl.asnd.syncresponse.pres.fst",
                        "epl.asnd.nmtrequest.rcid epl.asnd.nmtrequest.rct epl.asnd.nmtrequest.rcd"));
        assertThat(reports)
                .map(row -> row.replace("True", "1"))
                .containsExactly(
                        "1 1 1 010203040506 402,0 1,0 17168,0 95,0",
                        "2 0xfd 0x0004c277 300 192.168.100.2 02-00000000",
                        "2 50000 1234",
                        "1 0x42 255 0802" + "00".repeat(38));
        assertThat(Tshark.malformed(capture)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void shouldSpeakSdo(boolean overUdp) {
        Value word = Value.of(DataType.UNSIGNED16, 0x1234);
        try (Bench bench = open()) {
            Sdo own = bench.devices.service(DeviceService.class).sdo(1);
            Sdo sdo = overUdp ? own.overUdp() : own;
            List<Pending<?>> all = List.of(
                    sdo.write(2, "Block", Value.ofOctets(DataType.DOMAIN, new byte[600])),
                    sdo.read(2, "Block"),
                    sdo.read(2, "0x3001/5"),
                    // Six, to fill a frame: Wireshark takes padding for more items, from real devices too.
                    sdo.writeMultiple(2, Collections.nCopies(6, Map.entry("0x3000", word))),
                    sdo.readMultiple(2, Collections.nCopies(8, "Gain")));
            for (int i = 0; i < 100; i++) {
                bench.cycle(Soa.UNSPECIFIED, 1 + i % 2, 0);
            }
            assertThat(all).allMatch(Pending::isDone);
        }
        List<String> commands =
                read("epl.asnd.sdo.cmd.transaction.id && !(epl.src == 240 || epl.dest == 240)", "_ws.col.Info").stream()
                        .map(info -> info.replaceAll(".*Cmd:| \\(User Defined.*|(?<=Param\\[..]): .*", ""))
                        .toList();
        assertThat(commands)
                .containsExactly(
                        "SI,TID=00 WriteByIndex[256]: (0x2100/0)",
                        "ST,TID=00",
                        "SC,TID=00 (Message Reassembled)",
                        "EX,TID=00 Response",
                        "EX,TID=01 ReadByIndex[4]: (0x2100/0)",
                        "SI,TID=01 Response",
                        "ST,TID=01 Response",
                        "SC,TID=01 (Message Reassembled)Response",
                        "EX,TID=02 ReadByIndex[4]: (0x3001/5)",
                        "EX,TID=02 Abort:0x06020000 (Object does not exist in the object dictionary.)",
                        "EX,TID=03 WriteMultipleParam[72]",
                        "EX,TID=03 Response WriteMultipleParam[48]",
                        "EX,TID=04 Request ReadMultipleParam[32]",
                        "EX,TID=04 ReadMultipleParam[96]");
        assertThat(Tshark.malformed(capture)).isEmpty();
        if (overUdp) {
            List<String> command = List.of(
                    Needs.program("tshark").toString(),
                    "-n",
                    "-r",
                    capture.toString(),
                    "-o",
                    "ip.check_checksum:TRUE",
                    "-o",
                    "udp.check_checksum:TRUE",
                    "-Y",
                    "udp",
                    "-T",
                    "fields",
                    "-e",
                    "ip.checksum.status",
                    "-e",
                    "udp.checksum.status");
            assertThat(Child.output(command).lines()).as("good checksums").containsOnly("1\t1");
        }
    }
}
