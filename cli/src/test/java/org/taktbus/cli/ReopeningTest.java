package org.taktbus.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taktbus.testing.Child;
import org.taktbus.testing.Namespace;
import org.taktbus.testing.Namespaces;

/** Run it with {@code -Dtakt.reopenings=1000} for the full count. */
class ReopeningTest {
    @Test
    void shouldLeaveNoDescriptorThreadMappingOrXdpProgramBehind(@TempDir Path folder) {
        int count = Integer.getInteger("takt.reopenings", 5);
        try (Namespaces net = new Namespaces()) {
            Namespace space = net.create();
            net.pair(space, "mn0", space, "cn0");
            // With these settings neither the C library nor the JVM maps memory or starts threads of its own accord.
            List<String> command = new ArrayList<>(List.of("env", "MALLOC_ARENA_MAX=1", "MALLOC_MMAP_MAX_=0"));
            command.addAll(Child.java(Reopener.class, String.valueOf(count), folder.toString()));
            command.add(command.indexOf("-cp"), "-XX:-UseDynamicNumberOfCompilerThreads");
            Child.Result result = space.start(command).await(Duration.ofSeconds(120 + 5L * count));
            assertThat(result.status()).as(result.err()).isZero();
            System.out.print(result.out());

            JsonObject held = JsonParser.parseString(result.out()).getAsJsonObject();
            assertThat(held.getAsJsonObject("before").keySet()).hasSize(5).allSatisfy(kind -> {
                long before = held.getAsJsonObject("before").get(kind).getAsLong();
                assertThat(held.getAsJsonObject("open").get(kind).getAsLong())
                        .as(kind + " while open")
                        .isGreaterThan(before);
                assertThat(held.getAsJsonObject("after").get(kind).getAsLong())
                        .as(kind)
                        .isLessThanOrEqualTo(before);
            });
            assertThat(space.ip("link show")).doesNotContain("xdp");
        }
    }
}
