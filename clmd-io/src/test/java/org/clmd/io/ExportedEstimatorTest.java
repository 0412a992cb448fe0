package org.clmd.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.clmd.api.Matrix;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.Clmd;
import org.clmd.core.control.StateEstimator;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.internal.field.Angles;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.field.Dynamics;
import org.clmd.core.internal.field.Expansion;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.internal.field.InputCurve;
import org.clmd.core.internal.field.Sketch;
import org.clmd.core.model.Coverage;
import org.clmd.core.model.Model;
import org.clmd.core.model.NoiseModel;
import org.clmd.kernels.Kernels;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Angles, curves, dead times, outputs and the filter in each language, against the library. */
class ExportedEstimatorTest {
  private static final double PERIOD = 0.1;
  private static final int STEPS = 12;

  /** Flat under −1, then a dead zone's slope, then a parabola. */
  private static final InputCurve CURVE =
      new InputCurve(
          Matrix.of(
              new double[] {-2, -1, 0, 0},
              new double[] {-1, -1, 1, 0},
              new double[] {0.2, 0.2, 1, 0.7}));

  @TempDir Path folder;

  private final Random random = new Random(1);

  /** A model with every feature, whose numbers are drawn and not fitted. */
  private static final class Drawn extends FittedModel {
    Drawn(Common common, Dynamics dynamics, Coverage coverage) {
      super(common, dynamics, coverage);
    }

    @Override
    public String method() {
      return "auto";
    }

    @Override
    protected void describe(Map<String, String> summary) {}

    @Override
    protected void write(Archive archive) {}
  }

  private Matrix draw(int rows, int columns) {
    return Matrix.wrap(rows, columns, random.doubles((long) rows * columns, -1, 1).toArray());
  }

  private Expansion function(int size, int width) {
    return new Expansion(
        draw(size, 1 + width),
        List.of(
            new Expansion.Term(
                Kernels.gaussian(3),
                Scaling.identity(width),
                draw(4, width),
                IntStream.range(0, size).toArray(),
                draw(size, 4))));
  }

  private Model model(double[] periods, double[] delays, int hiddenOutputs) {
    int n = periods.length;
    int m = delays.length;
    int p = hiddenOutputs > 0 ? hiddenOutputs : n;
    Trajectories data =
        Trajectories.of(
            Trajectory.of(
                "", IntStream.range(0, 20).asDoubleStream().toArray(), draw(20, n), draw(20, m)));
    Expansion field = function(n * (m + 1), new Angles(periods).liftedSize());
    Dynamics dynamics =
        new Dynamics(
            new Angles(periods),
            () -> field,
            delays,
            IntStream.range(0, m).mapToObj(j -> j == 0 ? CURVE : InputCurve.IDENTITY).toList(),
            hiddenOutputs == 0
                ? Optional.empty()
                : Optional.of(
                    new Dynamics.Readout(
                        List.of("a", "b").subList(0, p), function(p, n), draw(p, m))),
            Optional.of(new NoiseModel(correlated(n, 0.01), correlated(p, 0.04))));
    FittedModel.Common common =
        new FittedModel.Common(data.signals(), Sketch.of(data), List.of(), "");
    return new Drawn(
        common, dynamics, Clmd.scldmd().rangeKernel(Kernels.gaussian(1)).fit(data).coverage());
  }

  private static double[][] correlated(int size, double variance) {
    double[][] matrix = new double[size][size];
    for (int i = 0; i < size; i++) {
      Arrays.fill(matrix[i], variance / 3);
      matrix[i][i] = variance;
    }
    return matrix;
  }

  @ParameterizedTest
  @EnumSource(Export.class)
  void theFieldTheOutputsAndTheFilterMatchTheLibrary(Export language) throws Exception {
    Toolchain tools = new Toolchain(language, folder);
    for (Model model :
        List.of(
            model(new double[] {0, 0, 0}, new double[] {0.23, 0.07}, 2),
            model(new double[] {3, 0}, new double[] {0.3}, 0),
            model(new double[] {0, 0}, new double[] {0}, 1),
            model(new double[] {0, 0}, new double[0], 1))) {
      check(tools, model);
    }
  }

  @ParameterizedTest
  @EnumSource(Export.class)
  void aSecondOrderModelFindsItsVelocity(Export language) throws Exception {
    check(
        new Toolchain(language, folder),
        ModelFile.load(Path.of("../clmd-cli/src/test/released/format-1-second-order/auto.clmd")));
  }

  private void check(Toolchain tools, Model model) throws Exception {
    StateEstimator estimator = StateEstimator.of(model);
    List<double[]> expected = new ArrayList<>();
    StringBuilder program =
        new StringBuilder(
            switch (tools.language()) {
              case C -> "static clmd_estimator e; double y[CLMD_OUTPUTS]; clmd_start(&e);\n";
              case PYTHON -> "e = ClmdEstimator()\n";
              case MATLAB -> "f = plant(); e = f.start();\n";
            });
    String step =
        switch (tools.language()) {
          case C ->
              """
              clmd_observe(&e, %1$s); if (clmd_apply(&e, %2$s, %3$s)) return 1; clmd_output(e.x, %2$s, y);
              show(e.x, CLMD_STATES); CLMD_EACH(i, CLMD_STATES) show(e.p[i], CLMD_STATES); show(y, CLMD_OUTPUTS);
              """;
          case PYTHON ->
              "e.observe(%1$s); e.apply(%2$s, %3$s); show(e.x); show(e.p); show(clmd_output(e.x, %2$s))\n";
          case MATLAB ->
              "e = f.apply(f.observe(e, %1$s), %2$s, %3$s); show(e.x); show(e.p); show(f.output(e.x, %2$s));\n";
        };
    for (int k = 0; k < STEPS; k++) {
      double[] u = random.doubles(model.signals().inputCount(), -2.5, 1.5).toArray();
      double[] y = model.output(estimator.state(), u);
      // An angle is read two turns away, and a sensor drops out.
      y[0] = k % 5 == 3 ? Double.NaN : y[0] + 0.05 * random.nextGaussian() + 2 * model.periods()[0];
      estimator.observe(y);
      estimator.apply(u, PERIOD);
      expected.add(estimator.state());
      expected.addAll(List.of(estimator.covariance()));
      expected.add(model.output(estimator.state(), u));
      program.append(step.formatted(tools.vector(y), tools.vector(u), PERIOD));
      expected.add(model.field(estimator.state(), u));
      program.append(tools.field(estimator.state(), u));
    }
    assertThat(tools.numbers(model, program.toString()))
        .containsExactly(expected.stream().flatMapToDouble(Arrays::stream).toArray(), within(1e-6));
  }

  @Test
  void aDelayLineThatIsTooShortIsReportedInC() throws Exception {
    assertThat(
            new Toolchain(Export.C, folder)
                .numbers(
                    model(new double[] {0}, new double[] {1}, 0),
                    """
                    static clmd_estimator e; double u = 0, status = 0; clmd_start(&e);
                    for (int k = 0; k < 2000 && !status; k++) status = clmd_apply(&e, &u, 1e-4);
                    show(&status, 1);
                    """))
        .containsExactly(2);
  }
}
