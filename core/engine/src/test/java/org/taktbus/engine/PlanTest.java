package org.taktbus.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taktbus.engine.sim.Simulation;

class PlanTest {
    private final NetworkPlan plan = Echo.controller(LossPolicy.STOP_ALL);
    private final NodePlan node = plan.node(1);

    @ParameterizedTest
    @ValueSource(strings = {"Echo", "0x6000/1", "6000/01", "6000h/01h", "0X6000.0x01"})
    void shouldResolveByNameOrAddress(String name) {
        assertThat(node.intInput(name).name()).isEqualTo("Echo");
    }

    @Test
    void shouldExplainEachMistake() {
        assertThatThrownBy(() -> node.intOutput("valve"))
                .hasMessageStartingWith("node 1: there is no output 'valve'; nearest: Valve");
        assertThatThrownBy(() -> node.intInput("Valve")).hasMessageContaining("is an output, not an input");
        assertThatThrownBy(() -> node.bitOutput("Valve")).hasMessageContaining("is INTEGER16: use intOutput");
        assertThatThrownBy(() -> node.bitOutput("Lamp")).hasMessageContaining("name one of 0x6201/1, 0x6201/2");
        assertThatThrownBy(() -> node.intOutput("Valve").bit(16)).hasMessageContaining("no bit 16");
        assertThatThrownBy(() -> plan.node(3)).hasMessageContaining("it has [1, 2]");
        assertThat(node.variables()).extracting(Variable::name).containsExactly("Echo", "Valve");
    }

    @Test
    void shouldRefuseNewVariablesAndForeignHandlesOnceOpen() {
        IntInput foreign = Echo.controller(LossPolicy.STOP_ALL).node(1).intInput("Echo");
        try (Network network = plan.open(Simulation.stepped(1).port(), CycleHandler.NONE)) {
            assertThatThrownBy(() -> node.realOutput("Gain")).hasMessageContaining("before the plan is opened");
            assertThatThrownBy(() -> foreign.get(network.snapshot())).hasMessageContaining("another plan");
            assertThat(node.intOutput("Valve").get(network.snapshot())).isZero();
        }
    }
}
