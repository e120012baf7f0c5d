package org.taktbus.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HeaterTest {
    @Test
    void shouldHeatOnlyWhileItsSetpointIsFresh(@TempDir Path folder) {
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        Heater.run(folder, new PrintStream(printed, true, StandardCharsets.UTF_8));
        assertThat(printed.toString(StandardCharsets.UTF_8).lines())
                .containsExactly(
                        "heated to 60", "serial number 4711", "error register 9", "without a managing node 20");
    }
}
