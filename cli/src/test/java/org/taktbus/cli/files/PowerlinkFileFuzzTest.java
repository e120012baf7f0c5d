package org.taktbus.cli.files;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.provider.MethodSource;
import org.taktbus.engine.DataType;
import org.taktbus.engine.files.NetworkFiles;
import org.taktbus.powerlink.DeviceDescription;
import org.taktbus.powerlink.Powerlink;
import org.taktbus.powerlink.concise.ConciseConfiguration;
import org.taktbus.powerlink.files.PowerlinkFiles;

/** Any file is refused in words that name it, or gives plans that both roles can run. */
class PowerlinkFileFuzzTest {
    /** Short, so that most changes fall on something that is read, and with each element that is. */
    private static final String DESCRIPTION = """
            <?xml version="1.0" encoding="UTF-8"?>
            <ISO15745ProfileContainer xmlns="http://www.ethernet-powerlink.org"><ISO15745Profile><ProfileBody>
            <DeviceIdentity><vendorName>V</vendorName><vendorID>0x1</vendorID><productName>P</productName></DeviceIdentity>
            <ApplicationProcess><dataTypeList>
            <array name="A" uniqueID="a"><subrange lowerLimit="0" upperLimit="3"/><USINT/></array>
            <struct name="S" uniqueID="s"><varDeclaration name="b" uniqueID="b" size="1"><BITSTRING/></varDeclaration>
            <varDeclaration name="c" uniqueID="c"><dataTypeIDRef uniqueIDRef="a"/></varDeclaration></struct>
            </dataTypeList><parameterList>
            <parameter uniqueID="p" access="read"><dataTypeIDRef uniqueIDRef="s"/></parameter>
            <parameter uniqueID="q" access="readWrite"><UINT/><defaultValue value="3"/></parameter>
            </parameterList></ApplicationProcess></ProfileBody></ISO15745Profile><ISO15745Profile><ProfileBody>
            <ApplicationLayers><ObjectList>
            <Object index="1006" name="C" objectType="7" dataType="0007" accessType="rw" defaultValue="1000" lowLimit="9"/>
            <Object index="1001" name="E" objectType="7" dataType="0005" accessType="ro"/>
            <Object index="1003" name="H" objectType="8"><SubObject subIndex="00" name="N" dataType="0005" accessType="rw"/>
            <SubObject subIndex="01" name="E" dataType="000F" accessType="ro"/></Object>
            <Object index="1A00" name="T" objectType="8">
            <SubObject subIndex="00" name="N" objectType="7" dataType="0005" accessType="rw" actualValue="1"/>
            <SubObject subIndex="01" name="M" dataType="001B" accessType="rw" actualValue="0x0008000000006000"/></Object>
            <Object index="1600" name="R" objectType="8"><SubObject subIndex="00" name="N" dataType="0005" accessType="rw"/>
            <SubObject subIndex="01" name="M" dataType="001B" accessType="rw"/></Object>
            <Object index="1F82" name="F" objectType="7" dataType="0007" accessType="const" defaultValue="0x40245"/>
            <Object index="2000" name="D" objectType="7" dataType="000F" accessType="ro" PDOmapping="TPDO" uniqueIDRef="p"/>
            <Object index="2001" name="L" objectType="7" dataType="0009" accessType="rw" defaultValue="text"/>
            <Object index="2002" name="Q" objectType="7" uniqueIDRef="q"/>
            <Object index="6000" name="I" objectType="7" dataType="0005" accessType="ro" PDOmapping="default" denotation="i"/>
            <Object index="6200" name="O" objectType="7" dataType="0008" accessType="rw" PDOmapping="RPDO" highLimit="1.5"/>
            </ObjectList></ApplicationLayers><NetworkManagement>
            <GeneralFeatures NMTCycleTimeMin="400" NMTCycleTimeMax="60000" PDOGranularity="8"/>
            <CNFeatures DLLCNFeatureMultiplex="true" DLLCNPResChaining="true" NMTCNSoC2PReq="0"/>
            <deviceCommissioning nodeID="1" nodeName="n"/>
            </NetworkManagement></ProfileBody></ISO15745Profile></ISO15745ProfileContainer>
            """;

    private static final String SMALL_NETWORK = """
            protocol = "powerlink"
            cycle = "5ms"
            on-node-loss = "stop-all"
            node = [{ id = 1, description = "io.xdd", outputs = { v = { object = "Lamp", safe = 1 } } }]
            """;

    private static final String PROJECT = """
            <openCONFIGURATORProject>
            <ProjectConfiguration activeAutoGenerationSetting="all" activePathSetting="d">
            <PathSettings id="d"><Path id="XML_PROCESS_IMAGE" path="names"/></PathSettings></ProjectConfiguration>
            <NetworkConfiguration cycleTime="2000" multiplexedCycleLength="2" asyncMTU="300" prescaler="2"
             lossOfSocTolerance="900000"><NodeCollection>
            <MN nodeID="240" pathToXDC="io.xdd" asyncSlotTimeout="9000" transmitsPRes="false"/>
            <CN nodeID="1" pathToXDC="small.xdd" isMandatory="true" isChained="0" isAsyncOnly="0" verifyVendorId="1">
            <ForcedObjects><Object index="1006" subindex="00"/></ForcedObjects></CN>
            <CN nodeID="2" pathToXDC="small.xdd" isMultiplexed="1" forcedMultiplexedCycle="1" enabled="1"/>
            <RMN nodeID="241"/></NodeCollection></NetworkConfiguration></openCONFIGURATORProject>
            """;

    private static final String CONCISE_TEXT = """
            00000006 // writes
            1006 00 00000004 000007D0
            1F81 01 00000004 80000007
            1400 01 00000001 01
            1600 01 00000008 000800000001A4C0
            1600 00 00000001 01
            1F22 01 0000000F
            00000001
            1006 00 00000004 000007D0
            """;

    private static final int PARAMETER_HEADER = 20;

    @TempDir
    static Path folder;

    private static Trial trial;

    @BeforeAll
    static void prepare() throws IOException {
        trial = new Trial(folder);
        // Its megabyte of storage would take most of each run to set up.
        Files.writeString(
                folder.resolve("io.xdd"),
                Files.readString(CompileTest.SAMPLE.resolveSibling("io.xdd"))
                        .replace(
                                "name=\"Storage\" objectType=\"7\" dataType=\"000F\"",
                                "name=\"Storage\" objectType=\"7\" dataType=\"000A\""));
        Files.writeString(folder.resolve("small.xdd"), DESCRIPTION);
        Files.copy(CompileTest.SAMPLE, folder.resolve("seed.toml"));
        Files.writeString(folder.resolve("one.toml"), """
                protocol = "powerlink"
                cycle = "1ms"
                listen-time = "1ms"
                on-node-loss = "stop-all"
                node = [{ id = 1, description = "fuzzed.xdd", inputs = { in = "0x6000" }, outputs = { out = "0x6200" } }]
                """);
        Files.write(
                Files.createDirectory(folder.resolve("named")).resolve("mnobd.cdc"),
                compiled().configuration().toOctets());
    }

    private static PowerlinkFiles.Compiled compiled() {
        return new PowerlinkFiles().compile(folder.resolve("seed.toml"));
    }

    private static Stream<byte[]> texts(String... texts) {
        return Stream.of(texts).map(text -> text.getBytes(StandardCharsets.UTF_8));
    }

    static Stream<byte[]> descriptions() {
        return texts(DESCRIPTION);
    }

    static Stream<byte[]> networks() throws IOException {
        // Short runs are many runs, so the file with every key comes with one of few.
        return texts(Files.readString(CompileTest.SAMPLE), SMALL_NETWORK);
    }

    static Stream<byte[]> configurations() {
        return Stream.of(compiled().configuration().toOctets());
    }

    static Stream<byte[]> configurationTexts() {
        return texts(CONCISE_TEXT);
    }

    static Stream<byte[]> projects() {
        return texts(PROJECT);
    }

    static Stream<byte[]> names() {
        return Stream.of(compiled().xap());
    }

    static Stream<byte[]> parameters() {
        return Stream.of(ConciseConfiguration.builder()
                .put(0x1006, 0, DataType.UNSIGNED32, 2000)
                .put(0x1A00, 1, DataType.UNSIGNED64, 0x0008_0000_0000_6000L)
                .put(0x1A00, 0, DataType.UNSIGNED8, 1)
                .put(0x1F98, 8, DataType.UNSIGNED16, 400)
                .put(0x2001, 0, DataType.UNSIGNED16, 0x4142)
                .build()
                .toOctets());
    }

    @Test
    void shouldStartFromFilesThatAreTaken() throws IOException {
        Files.writeString(folder.resolve("fuzzed.xdd"), DESCRIPTION);
        assertThat(NetworkFiles.controller(folder.resolve("one.toml")).nodes()).hasSize(1);
        assertThat(List.of(
                        folder.resolve("one.toml"),
                        folder.resolve("seed.toml"),
                        Files.write(folder.resolve("named/xap.xml"), compiled().xap())
                                .resolveSibling("mnobd.cdc"),
                        Files.writeString(folder.resolve("seed.txt"), CONCISE_TEXT),
                        Files.writeString(folder.resolve("seed.xml"), PROJECT)))
                .allSatisfy(file ->
                        assertThat(trial.runBothRoles(file)).as(file.toString()).isEqualTo(2));
        assertThat(runWithStored(parameters().findFirst().orElseThrow())).isEqualTo(2);
    }

    @MethodSource("descriptions")
    @FuzzTest
    void shouldRunOrRefuseADescription(byte[] octets) throws IOException {
        if (trial.isTaken(Files.write(folder.resolve("fuzzed.xdd"), octets))) {
            trial.runBothRoles(folder.resolve("one.toml"));
        }
    }

    @MethodSource("networks")
    @FuzzTest
    void shouldRunOrRefuseANetworkFile(byte[] octets) throws IOException {
        compileAndRun("fuzzed.toml", octets);
    }

    @MethodSource("configurations")
    @FuzzTest
    void shouldRunOrRefuseAConciseConfiguration(byte[] octets) throws IOException {
        compileAndRun("fuzzed.cdc", octets);
    }

    @MethodSource("configurationTexts")
    @FuzzTest
    void shouldRunOrRefuseTheTextOfAConfiguration(byte[] octets) throws IOException {
        compileAndRun("fuzzed.txt", octets);
    }

    @MethodSource("projects")
    @FuzzTest
    void shouldRunOrRefuseAProject(byte[] octets) throws IOException {
        compileAndRun("fuzzed.xml", octets);
    }

    @MethodSource("names")
    @FuzzTest
    void shouldRunOrRefuseTheNamesOfAProcessImage(byte[] octets) throws IOException {
        Path names = Files.write(folder.resolve("named/xap.xml"), octets);
        if (trial.isTaken(names)) {
            trial.runBothRoles(names.resolveSibling("mnobd.cdc"));
        }
    }

    @MethodSource("parameters")
    @FuzzTest
    void shouldRunOrRefuseStoredParameters(byte[] values) throws IOException {
        runWithStored(values);
    }

    private static void compileAndRun(String name, byte[] octets) throws IOException {
        Path file = Files.write(folder.resolve(name), octets);
        if (trial.isTaken(file)) {
            trial.attempt(() -> new PowerlinkFiles().compile(file));
            trial.runBothRoles(file);
        }
    }

    /** The values get a right header and checksum, which fuzzing would not find. */
    private static int runWithStored(byte[] values) throws IOException {
        ByteBuffer file = ByteBuffer.allocate(PARAMETER_HEADER + values.length + Integer.BYTES)
                .order(LITTLE_ENDIAN);
        file.put("TAKTPARM".getBytes(StandardCharsets.US_ASCII)).putInt(1).put(PARAMETER_HEADER, values);
        CRC32 checksum = new CRC32();
        checksum.update(Arrays.copyOf(file.array(), PARAMETER_HEADER + values.length));
        file.putInt(PARAMETER_HEADER + values.length, (int) checksum.getValue());
        Files.write(folder.resolve("node-1.parameters"), file.array());
        Files.writeString(folder.resolve("fuzzed.xdd"), DESCRIPTION);
        DeviceDescription device = DeviceDescription.load(folder.resolve("small.xdd"));
        return trial.run(List.of(
                () -> Powerlink.devices().node(1, device).storeIn(folder).build(),
                () -> NetworkFiles.controller(folder.resolve("one.toml"))));
    }
}
