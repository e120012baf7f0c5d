package org.taktbus.powerlink.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.provider.MethodSource;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.Network;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.RunOptions;
import org.taktbus.engine.config.Protocols;
import org.taktbus.engine.files.NetworkFiles;
import org.taktbus.engine.sim.Simulation;
import org.taktbus.powerlink.files.PowerlinkFiles;

/** Any file is refused in words that name it, or gives plans that both roles can run. */
class FileFuzzTest {
    private static final Logger WARNINGS = Logger.getLogger("org.taktbus.files");
    private static final RunOptions QUIET = RunOptions.defaults().withListener(_ -> {});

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

    @TempDir
    static Path folder;

    @BeforeAll
    static void prepare() throws IOException {
        WARNINGS.setLevel(Level.OFF);
        Files.write(folder.resolve("io.xdd"), Inputs.smallIoFile());
        Files.write(folder.resolve("seed.toml"), Inputs.resource("/format-1/network.toml"));
        Files.writeString(folder.resolve("one.toml"), """
                protocol = "powerlink"
                cycle = "1ms"
                listen-time = "1ms"
                on-node-loss = "stop-all"
                node = [{ id = 1, description = "fuzzed.xdd", inputs = { in = "0x6000" }, outputs = { out = "0x6200" } }]
                """);
    }

    @AfterAll
    static void restoreWarnings() {
        WARNINGS.setLevel(null);
    }

    static Stream<byte[]> descriptions() {
        return Stream.of(DESCRIPTION.getBytes(StandardCharsets.UTF_8));
    }

    static Stream<byte[]> networks() {
        // Short runs are many runs, so the file with every key comes with one of few.
        return Stream.of(Inputs.resource("/format-1/network.toml"), SMALL_NETWORK.getBytes(StandardCharsets.UTF_8));
    }

    static Stream<byte[]> configurations() {
        return Stream.of(new PowerlinkFiles()
                .compile(folder.resolve("seed.toml"))
                .configuration()
                .toOctets());
    }

    @Test
    void shouldStartFromFilesThatAreTaken() throws IOException {
        assertThat(run(Files.write(
                        folder.resolve("seed.cdc"), configurations().findFirst().orElseThrow())))
                .isEqualTo(2);
        assertThat(run(folder.resolve("seed.toml"))).isEqualTo(2);
        Files.writeString(folder.resolve("fuzzed.xdd"), DESCRIPTION);
        assertThat(NetworkFiles.controller(folder.resolve("one.toml")).nodes()).hasSize(1);
        assertThat(run(folder.resolve("one.toml"))).isEqualTo(2);
    }

    @MethodSource("descriptions")
    @FuzzTest
    void shouldRunOrRefuseADescription(byte[] octets) throws IOException {
        Path file = Files.write(folder.resolve("fuzzed.xdd"), octets);
        if (attempt(() -> Protocols.installed().inspect(file)).isPresent()) {
            run(folder.resolve("one.toml"));
        }
    }

    @MethodSource("networks")
    @FuzzTest
    void shouldRunOrRefuseANetworkFile(byte[] octets) throws IOException {
        Path file = Files.write(folder.resolve("fuzzed.toml"), octets);
        if (attempt(() -> Protocols.installed().inspect(file)).isPresent()) {
            attempt(() -> new PowerlinkFiles().compile(file));
            run(file);
        }
    }

    @MethodSource("configurations")
    @FuzzTest
    void shouldRunOrRefuseAConciseConfiguration(byte[] octets) throws IOException {
        Path file = Files.write(folder.resolve("fuzzed.cdc"), octets);
        if (attempt(() -> Protocols.installed().inspect(file)).isPresent()) {
            run(file);
        }
    }

    /** Gives the number of roles that ran. */
    private static int run(Path file) {
        Simulation simulation = Simulation.stepped(1);
        List<Network> running = new ArrayList<>();
        try {
            for (Supplier<NetworkPlan> plan : List.<Supplier<NetworkPlan>>of(
                    () -> NetworkFiles.devices(file, List.of()), () -> NetworkFiles.controller(file))) {
                attempt(plan).ifPresent(made -> running.add(made.open(simulation.port(), QUIET, CycleHandler.NONE)));
            }
            simulation.runFor(Duration.ofMillis(300));
            for (Network network : running) {
                assertThat(network.events())
                        .filteredOn(event -> event.name().equals("housekeeping-failed"))
                        .isEmpty();
            }
            return running.size();
        } finally {
            running.reversed().forEach(Network::close);
        }
    }

    private static <T> Optional<T> attempt(Supplier<T> reading) {
        try {
            return Optional.of(reading.get());
        } catch (ConfigurationException refusal) {
            assertThat(refusal.getMessage()).contains(folder.toString()).doesNotContainPattern("[\\p{Cntrl}&&[^\\n]]");
            return Optional.empty();
        }
    }
}
