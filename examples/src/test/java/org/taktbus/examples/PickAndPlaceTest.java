package org.taktbus.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class PickAndPlaceTest {
    @Test
    void shouldPlaceThreePartsOnPowerlink() {
        assertPlacesThreeParts(PickAndPlaceOnPowerlink::run);
    }

    @Test
    void shouldPlaceThreePartsOnMechatrolink() {
        assertPlacesThreeParts(PickAndPlaceOnMechatrolink::run);
    }

    private static void assertPlacesThreeParts(Consumer<PrintStream> program) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        program.accept(new PrintStream(out, true, StandardCharsets.UTF_8));
        assertThat(out.toString(StandardCharsets.UTF_8).lines())
                .containsExactly("part 1 placed at 0.300 m", "part 2 placed at 0.340 m", "part 3 placed at 0.380 m");
    }
}
