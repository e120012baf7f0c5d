package org.taktbus.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class CarrierExamplesTest {
    private static List<String> linesOf(Consumer<PrintStream> example) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        example.accept(new PrintStream(out, true, StandardCharsets.UTF_8));
        return out.toString(StandardCharsets.UTF_8).lines().toList();
    }

    @Test
    void shouldRunTheConveyors() {
        assertThat(linesOf(Conveyors::run))
                .containsExactly("belt 2 runs at 1.0 m/s", "belt 2 stands at Packing", "node 2 read label A-1042");
    }

    @Test
    void shouldRunTheTankFarm() {
        assertThat(linesOf(TankFarm::run))
                .satisfiesExactly(
                        level -> assertThat(level)
                                .matches("the tank on route \\[1, 10, 2, 20, 2, 7, 16] holds 8[01]\\.[05] l"),
                        first -> assertThat(first).endsWith("lock free"),
                        second -> assertThat(second).endsWith("lock taken"),
                        recipe -> assertThat(recipe).endsWith("whole"));
    }
}
