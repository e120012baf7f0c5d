package org.taktbus.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;

class BreweryTest {
    @Test
    void shouldCommissionHeatAndAcknowledge() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Brewery.run(new PrintStream(out, true, StandardCharsets.UTF_8));
        assertThat(out.toString(StandardCharsets.UTF_8).lines())
                .satisfiesExactly(
                        objects -> assertThat(objects)
                                .isEqualTo("KETTLE holds [Temperature, Heater, Volume, Rested, Recipe, Mash]"),
                        heat -> assertThat(heat).matches("it is at 6[5-7]\\.0 degrees"),
                        event -> assertThat(event).isEqualTo("event 1 is acknowledged"));
    }
}
