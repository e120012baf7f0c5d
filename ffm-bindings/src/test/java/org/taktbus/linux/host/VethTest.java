package org.taktbus.linux.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.taktbus.testing.Namespace;
import org.taktbus.testing.Namespaces;

class VethTest {
    @Test
    void shouldRaiseAPairInAFreshNamespace() {
        try (Namespaces net = new Namespaces()) {
            Namespace space = net.create();
            Callable<Void> create = () -> {
                Veth.create("left", "right");
                return null;
            };
            assertThat(space.call(NetworkNamespace::isFresh)).isTrue();
            space.call(create);
            assertThat(space.ip("link show dev left")).contains("left@right", "LOWER_UP");
            assertThat(space.call(NetworkNamespace::isFresh)).isFalse();
            assertThatThrownBy(() -> space.call(create)).hasMessageContaining("File exists");

            space.cut("left");
            space.cut("right");
            assertThat(space.call(NetworkNamespace::isFresh)).isFalse();
        }
    }
}
