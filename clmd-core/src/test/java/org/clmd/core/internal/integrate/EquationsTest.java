package org.clmd.core.internal.integrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.clmd.api.Matrix;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.Logs;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.basis.Equation;
import org.clmd.core.internal.basis.Monomial;
import org.clmd.core.internal.basis.Window;
import org.junit.jupiter.api.Test;

class EquationsTest {
  @Test
  void theTrueWeightsSolveTheEquationsOfASmoothRun() {
    // x = sin t + 2 solves dx/dt = 3 - x² + u for this input.
    double[] times = Dense.tabulate(200, k -> 0.05 * k);
    Trajectories data =
        Trajectories.of(
            Trajectory.of(
                "",
                times,
                Dense.tabulate(200, 1, (k, i) -> Math.sin(times[k]) + 2),
                Dense.tabulate(
                    200,
                    1,
                    (k, j) -> Math.cos(times[k]) - 3 + Math.pow(Math.sin(times[k]) + 2, 2))));
    Equation rate =
        Equation.of(
            List.of(
                new Equation.Term(Monomial.ONE, 0, 0),
                new Equation.Term(Monomial.of(0, 0), 0, 1),
                new Equation.Term(Monomial.ONE, 1, 0)));
    Matrix rows =
        new EquationBuilder(Logs.frame(data))
            .build(Window.cut(data, 1))
            .rows(0, rate, Logs.BACKEND);
    assertThat(rows.rows()).isEqualTo(30);
    assertThat(Dense.times(rows, new double[] {3, -1, 1, -1}))
        .containsExactly(new double[30], within(1e-9));
    assertThat(
            Arrays.stream(Dense.times(rows, new double[] {3, -1.01, 1, -1}))
                .map(Math::abs)
                .max()
                .orElseThrow())
        .isGreaterThan(1e-2);
  }

  @Test
  void aWindowWithALongStretchOfFillersIsNotSound() {
    Trajectory run =
        Logs.record(Logs.OSCILLATOR, 2, Logs.steps(1, 20), 100, 0)
            .withMeasured(0, k -> k % 3 == 0 && (k < 42 || k > 58));
    assertThat(Window.cut(List.of(run), 1))
        .filteredOn(window -> !window.isSound())
        .extracting(Window::from)
        .containsExactly(40, 50);
  }
}
