package org.taktbus.hse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.taktbus.hse.Plant.WAIT;
import static org.taktbus.hse.Plant.assertRefused;
import static org.taktbus.hse.Plant.done;
import static org.taktbus.hse.Plant.random;
import static org.taktbus.hse.Plant.real;
import static org.taktbus.hse.Plant.word;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Value;
import org.taktbus.engine.ValueType;
import org.taktbus.hse.service.DeviceListener;
import org.taktbus.hse.service.DeviceStatus;
import org.taktbus.hse.service.DictionaryObject;
import org.taktbus.hse.service.HostListener;
import org.taktbus.hse.service.HseDevices;
import org.taktbus.hse.service.LocalDevice;
import org.taktbus.hse.service.NewVariable;
import org.taktbus.hse.service.Product;
import org.taktbus.hse.service.ProgramState;
import org.taktbus.hse.service.RemoteDevice;

/** The behaviour behind each FMS service. The host declares nothing, so all that it knows comes from Get OD. */
class FmsTest {
    private static final byte[] NONE = new byte[0];

    private final Plant plant = new Plant(Hse.host(Plant.GROUPS)
            .node(
                    1,
                    DeviceDescription.builder()
                            .event(1200, "Overflow", Plant.REAL)
                            .build(),
                    NodeOptions::configuration));
    private final LocalDevice local =
            plant.play(1, 1, _ -> {}).service(HseDevices.class).device(1);
    private final RemoteDevice remote = plant.host.device(1);
    private final List<String> heard = new ArrayList<>();

    FmsTest() {
        plant.network.awaitOperational(WAIT);
    }

    @AfterEach
    void close() {
        plant.close();
    }

    @Test
    void shouldBrowseEveryKindOfObject() {
        assertThat(done(remote.identify())).isEqualTo(new Product("Acme", "Tank", "2.1"));
        List<DictionaryObject> objects = done(remote.browse());
        assertThat(objects)
                .extracting(one -> one.index() + " " + one.kind() + " " + one.name() + " "
                        + one.type().map(ValueType::toString).orElse(one.capacity() + " " + one.members()))
                .containsExactly(
                        "1000 RECORD Level {1: UNSIGNED8, 2: REAL32}",
                        "1001 VARIABLE Valve UNSIGNED16",
                        "1100 VARIABLE Limit REAL32",
                        "1101 ARRAY Curve UNSIGNED16[3]",
                        "1102 ARRAY Points {1: UNSIGNED8, 2: REAL32}[2]",
                        "1103 VARIABLE Total INTEGER64",
                        "1104 VARIABLE Serial VISIBLE_STRING(8)",
                        "1200 EVENT Overflow REAL32",
                        "1300 DOMAIN Recipe 1048576 []",
                        "1301 DOMAIN Note 2000 []",
                        "65536 LIST Settings {1: REAL32, 2: UNSIGNED16[3]}",
                        "131072 PROGRAM Batch 0 [1300]");
    }

    @Test
    void shouldReadAndWriteVariablesAndElements() {
        assertThat(done(remote.read("Limit"))).isEqualTo(real(80));
        assertThat(done(remote.read("Serial"))).hasToString("A-17");
        done(remote.write("Curve[1]", word(0x1234)));
        done(remote.write("1101/3", word(7)));
        done(remote.write("Total", Value.of(DataType.INTEGER64, -5_000_000_000L)));
        done(local.set("Points[1].value", real(2.5)));
        assertThat(done(local.get("Curve"))).hasToString("000034120700");
        assertThat(done(local.get("Total")).asLong()).isEqualTo(-5_000_000_000L);
        assertThat(done(remote.read("Points[1].2"))).isEqualTo(real(2.5));
        assertRefused(remote.write("Serial", Value.parse(DataType.VISIBLE_STRING, "B")), 6, 3);
        assertRefused(remote.write("Valve", word(1)), 6, 3);
        assertRefused(remote.read("4711"), 6, 7);
        assertRefused(remote.read("1300"), 6, 6);
        assertThatThrownBy(() -> done(remote.read("Limt")))
                .isInstanceOf(ConfigurationException.class)
                .hasMessageContaining("nearest: Limit");
        assertThatThrownBy(() -> done(remote.write("Limit", word(1)))).hasMessageContaining("expected REAL32");
        assertThatThrownBy(() -> done(remote.write("Points[0].2", real(1))))
                .hasMessageContaining("one of its elements");
    }

    @Test
    void shouldWriteAListWholeOrNotAtAll() {
        String list = done(remote.defineList(List.of("Curve", "Limit")));
        local.setListener(new DeviceListener() {
            @Override
            public void onWrite(String variable, Value value) {
                if (variable.equals("Limit") && value.asDouble() > 100) {
                    throw new IllegalArgumentException("above 100");
                }
            }
        });
        done(remote.write(list, Value.parse(DataType.OCTET_STRING, "0100 0200 0300 0000803F")));
        assertThatThrownBy(
                        () -> done(remote.write(list, Value.parse(DataType.OCTET_STRING, "0900 0900 0900 0000C843"))))
                .hasMessageContaining("(5/5): above 100");
        assertThat(done(remote.read("Settings"))).hasToString("0000803F010002000300");
        done(remote.deleteList(list));
        assertRefused(remote.read(list), 6, 7);
        assertRefused(remote.deleteList("Settings"), 6, 3);
        assertRefused(remote.defineList(List.of("Recipe")), 6, 6);
    }

    @Test
    void shouldChangeTheDictionaryWholeOrNotAtAll() {
        List<NewVariable> many = IntStream.range(0, 40)
                .mapToObj(i -> new NewVariable(2000 + i, "Extra" + i, i == 0 ? Plant.MEASURED : Plant.WORD))
                .toList();
        done(remote.changeDictionary(many, List.of()));
        done(remote.write("Extra39", word(9)));
        assertThat(done(local.get("Extra39"))).isEqualTo(word(9));
        assertThatThrownBy(() -> done(
                        remote.changeDictionary(List.of(new NewVariable(1100, "Mine", Plant.WORD)), List.of(2000))))
                .hasMessageContaining("7/3, index 1100");
        assertRefused(remote.changeDictionary(List.of(new NewVariable(3000, "Limit", Plant.WORD)), List.of()), 3, 3);
        assertThat(done(remote.browse())).hasSize(52);
        done(remote.changeDictionary(List.of(), List.of(2000)));
        assertRefused(remote.read("2000"), 6, 7);
    }

    @Test
    void shouldLoadDomainsBothWaysAndKeepTheOldContentOnFailure() {
        assertRefused(remote.upload("Note"), 5, 1);
        done(remote.download("Note", random(2000)));
        assertThat(done(local.content("Note"))).isEqualTo(random(2000));
        done(remote.offerDownload("Note", random(1999)));
        assertRefused(remote.download("Note", random(2001)), 4, 1);
        assertThatThrownBy(() -> done(remote.offerDownload("Note", random(5000))))
                .hasMessageContaining("did not take");
        assertThat(done(remote.upload("Note"))).isEqualTo(random(1999));
        done(remote.download("Note", NONE));
        assertThat(done(remote.upload("Note"))).isEmpty();
    }

    @Test
    void shouldNotRepeatASegmentThatTheNetworkDuplicates() {
        plant.simulation.setDuplication(0.5);
        done(remote.download("Recipe", random(30_000)));
        assertThat(done(remote.upload("Recipe"))).isEqualTo(random(30_000));
    }

    @Test
    void shouldFreeADomainWhoseSegmentWasLost() {
        done(local.load("Recipe", random(10)));
        int[] segments = {0};
        plant.simulation.intercept((buffer, frame, length) -> length < 1000 || ++segments[0] != 3);
        assertThatThrownBy(() -> done(remote.download("Recipe", random(30_000))))
                .hasMessageContaining("no answer within 2s")
                .hasMessageContaining("lost");
        assertThat(done(remote.upload("Recipe"))).isEqualTo(random(10));
        segments[0] = 0;
        assertThatThrownBy(() -> done(remote.offerDownload("Recipe", random(30_000))))
                .hasMessageContaining("a segment was lost");
        assertThat(done(remote.upload("Recipe"))).isEqualTo(random(10));
    }

    @Test
    void shouldTransferWhenTheDeviceAsks() {
        assertRefused(local.requestDownload("Recipe", "beer"), 6, 3);
        plant.host.setListener(new HostListener() {
            @Override
            public Optional<byte[]> contentFor(int node, int domain, String information) {
                return Optional.of(random(domain + information.length()));
            }

            @Override
            public Optional<Consumer<byte[]>> takerFor(int node, int domain, String information) {
                return Optional.of(content -> heard.add(information + " " + content.length));
            }
        });
        done(local.requestDownload("Recipe", "beer"));
        assertThat(done(local.content("Recipe"))).isEqualTo(random(1304));
        done(local.requestUpload("Recipe", "backup"));
        assertThat(heard).containsExactly("backup 1304");
    }

    @Test
    void shouldRunPrograms() {
        local.setListener(new DeviceListener() {
            @Override
            public void onProgram(int index, String program, ProgramState next, byte[] argument) {
                heard.add(next + HexFormat.of().formatHex(argument));
            }
        });
        assertRefused(remote.start("Batch", NONE), 5, 3);
        done(remote.download("Recipe", random(9)));
        assertRefused(remote.stop("Batch"), 5, 1);
        done(remote.start("Batch", new byte[] {1}));
        assertRefused(remote.download("Recipe", NONE), 5, 1);
        done(remote.stop("Batch"));
        done(remote.resume("Batch", new byte[] {2}));
        done(remote.stop("Batch"));
        done(remote.reset("Batch"));
        done(remote.kill("Batch"));
        assertRefused(remote.start("Batch", NONE), 5, 1);
        assertThat(heard).containsExactly("RUNNING01", "STOPPED", "RUNNING02", "STOPPED", "IDLE", "UNRUNNABLE");

        String once = done(remote.createProgram(List.of("Recipe"), false));
        done(remote.start(once, NONE));
        assertRefused(remote.deleteProgram(once), 5, 1);
        done(local.finishProgram(Integer.parseInt(once)));
        done(remote.download("Recipe", random(9)));
        assertThat(done(remote.browse()))
                .filteredOn(one -> one.kind() == DictionaryObject.Kind.PROGRAM)
                .extracting(DictionaryObject::state)
                .containsExactly(ProgramState.IDLE.number(), ProgramState.UNRUNNABLE.number());
        done(remote.deleteProgram(once));
        assertRefused(remote.start(once, NONE), 6, 7);
    }

    @Test
    void shouldDistributeEventsReportsAndStatusOnce() {
        plant.simulation.setDuplication(1);
        plant.host.setListener(new Notes(heard));
        assertThat(done(local.notifyEvent("Overflow", real(99)))).hasValue(1);
        done(local.report("Curve[2]"));
        done(local.setStatus(new DeviceStatus(1, 2, 3)));
        assertThat(done(remote.status())).isEqualTo(new DeviceStatus(1, 2, 3));
        done(remote.acknowledge("Overflow", 1));
        assertRefused(remote.acknowledge("Overflow", 1), 5, 1);
        done(remote.enableEvent("Overflow", false));
        assertThat(done(local.notifyEvent("Overflow", real(98)))).isEmpty();
        plant.network.runFor(Plant.CYCLE);
        assertThat(heard).containsExactly("1 event 1200 #1 99.0", "1 report 1101/3 0000", "1 status 1 2 3");
    }

    @Test
    void shouldNotifyOnTheVcrWithoutAReportGroup() {
        Groups plain =
                Groups.management("239.255.0.1").withInputs("239.255.0.2").withOutputs("239.255.0.3");
        try (Plant other = new Plant(Hse.host(plain).node(1, Plant.TANK))) {
            LocalDevice device = other.play(other.simulation.port(), plain, 1, 1, _ -> {})
                    .service(HseDevices.class)
                    .device(1);
            other.network.awaitOperational(WAIT);
            other.host.setListener(new Notes(heard));
            done(device.report("Limit"));
            other.network.runFor(Plant.CYCLE);
            assertThat(heard).containsExactly("1 report 1100/0 80.0");
            assertRefused(other.host.device(1).changeDictionary(List.of(), List.of()), 6, 3);
        }
    }

    private record Notes(List<String> heard) implements HostListener {
        @Override
        public void onEvent(int node, int index, int eventNumber, Value data) {
            heard.add(node + " event " + index + " #" + eventNumber + " " + data);
        }

        @Override
        public void onReport(int node, int index, int subindex, Value value) {
            heard.add(node + " report " + index + "/" + subindex + " " + value);
        }

        @Override
        public void onStatus(int node, DeviceStatus status) {
            heard.add(node + " status " + status.logical() + " " + status.physical() + " " + status.localDetail());
        }
    }
}
