package org.taktbus.motion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.taktbus.motion.trajectory.State;

class CamTableTest {
    private static State follower(CamTable cam, double position, double velocity, double acceleration) {
        State state = new State().set(position, velocity, acceleration);
        cam.transform(state);
        return state;
    }

    @Test
    void aPeriodicTableOfASineIsThatSineInEveryTurn() {
        double[] master = IntStream.rangeClosed(0, 64)
                .mapToDouble(i -> (i + 0.3 * (i % 2)) * Math.PI / 32)
                .toArray();
        CamTable cam = CamTable.periodic(
                master, Arrays.stream(master).map(x -> x + Math.sin(x)).toArray());
        for (double x = -15; x < 15; x += 0.037) {
            State state = follower(cam, x, 2, 3);
            assertThat(state.position).isCloseTo(x + Math.sin(x), within(1e-5));
            assertThat(state.velocity).isCloseTo(2 * (1 + Math.cos(x)), within(1e-3));
            assertThat(state.acceleration).isCloseTo(3 * (1 + Math.cos(x)) - 4 * Math.sin(x), within(1e-2));
        }
    }

    @Test
    void twoPointsGiveTheThreeFourFivePolynomial() {
        CamTable cam = CamTable.of(new double[] {1, 2}, new double[] {0, 1});
        for (double u = 0; u <= 1; u += 0.125) {
            assertThat(cam.position(1 + u)).isCloseTo(u * u * u * (10 - 15 * u + 6 * u * u), within(1e-14));
        }
        assertThat(cam.position(-7)).isZero();
        assertThat(follower(cam, 9, 1, 1).isAtRest()).isTrue();
    }

    @Test
    void passesThroughItsPointsWithoutAKink() {
        double[] master = {0, 1, 1.5, 4, 5};
        double[] follower = {2, 3, -1, 0, 7};
        CamTable cam = CamTable.of(master, follower);
        for (int i = 0; i < master.length; i++) {
            assertThat(cam.position(master[i])).isCloseTo(follower[i], within(1e-12));
            State before = follower(cam, master[i] - 1e-9, 1, 0);
            State after = follower(cam, master[i] + 1e-9, 1, 0);
            assertThat(after.velocity).isCloseTo(before.velocity, within(1e-6));
            assertThat(after.acceleration).isCloseTo(before.acceleration, within(1e-5));
        }
    }

    @Test
    void refusesWhatIsNoCurve() {
        assertThatThrownBy(() -> CamTable.of(new double[] {0, 2, 1}, new double[3]))
                .hasMessageContaining("point 3 has 1.0 after 2.0");
        assertThatThrownBy(() -> CamTable.of(new double[] {0, 1}, new double[3]))
                .hasMessageContaining("not 2 and 3");
        assertThatThrownBy(() -> CamTable.of(new double[] {0, 1}, new double[] {0, Double.NaN}))
                .hasMessageContaining("NaN");
    }
}
