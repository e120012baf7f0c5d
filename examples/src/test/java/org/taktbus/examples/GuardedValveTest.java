package org.taktbus.examples;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.taktbus.testing.Child;

class GuardedValveTest {
    @Test
    void shouldOpenTheValve() {
        assertThat(Child.output(Child.java(GuardedValve.class))).contains("valve 1200");
    }
}
