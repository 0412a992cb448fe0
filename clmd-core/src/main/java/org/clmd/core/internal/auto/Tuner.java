package org.clmd.core.internal.auto;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.FarthestPoints;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.internal.field.Expansion;
import org.clmd.core.internal.simd.PointBlock;

/**
 * Chooses a basis from the data. Its searches run on a bounded sample, so their cost does not grow.
 */
public final class Tuner {
  /** The most centres that a user may ask for. */
  public static final int MAX_RANK = PointBlock.CAPACITY;

  private static final int MAX_STATES = 64;
  private static final int MAX_AFFINE_COLUMNS = 1200;
  private static final int MAX_EQUATIONS = 2400;
  private static final int MAX_POOL = 6000;

  /** Under this held-out error there is nothing for a rehearsal to mend. */
  private static final double CLEAN = 0.03;

  private Tuner() {}

  public static Basis tune(Trajectories data, AutoSettings settings, LinearAlgebraBackend backend) {
    check(data.signals(), settings);
    Frame frame = frame(data, settings);
    List<Window> sample = sample(data, frame);
    Matrix centres = centres(data, frame, new EquationBuilder(frame).build(sample));
    // The first pilot is fitted to straight steps, and the second to the paths that the first
    // bends.
    for (int round = 0; data.signals().hold() && round < 2; round++) {
      frame =
          frame.withPilot(
              FieldAssembly.of(
                  frame,
                  searches(frame, sample, centres, settings, backend)
                      .map(FeatureSearch::rough)
                      .toList()));
    }
    List<Posterior> best =
        searches(frame, sample, centres, settings, backend).map(FeatureSearch::thorough).toList();
    Basis basis =
        Basis.of(
            data.signals().hold() ? frame.withPilot(FieldAssembly.of(frame, best)) : frame, best);
    Factors[] halves =
        settings
            .execution
            .withStage("choosing windows")
            .map(
                List.of(0, 1),
                half ->
                    Factors.of(
                        basis, sample.stream().filter(w -> w.half() == half).toList(), backend))
            .toArray(Factors[]::new);
    boolean clean =
        IntStream.range(0, best.size())
            .allMatch(i -> Factors.heldOutError(basis, i, halves, backend) < CLEAN);
    return clean
        ? basis
        : new Rehearsal(data, frame.window(), centres, settings, backend).improve(basis);
  }

  private static void check(Signals signals, AutoSettings settings) {
    int n = signals.stateCount();
    int channels = signals.inputCount() + 1;
    if (n > MAX_STATES || (n + 1) * channels > MAX_AFFINE_COLUMNS) {
      throw new InvalidInputException(
          "the plant has "
              + n
              + " states and "
              + (channels - 1)
              + " inputs; the method auto takes at most "
              + MAX_STATES
              + " states, and (n + 1)(m + 1) up to "
              + MAX_AFFINE_COLUMNS);
    }
    if (settings.scaling != null && settings.scaling.size() != n) {
      throw new InvalidInputException(
          "the scaling has "
              + settings.scaling.size()
              + " entries; give one for each of "
              + signals.states());
    }
    if (settings.lengthScales != null
        && settings.lengthScales.length != 1
        && settings.lengthScales.length != n) {
      throw new InvalidInputException(
          "there are "
              + settings.lengthScales.length
              + " length scales; give one, or one for each of "
              + signals.states());
    }
    double width = channels * (n + 1.0 + (settings.rank != null ? settings.rank : 16));
    Checks.heap(
        (8 * n + 16) * width * width,
        "a basis of " + (int) width + " functions for each of " + n + " states",
        "lower the rank");
  }

  private static Frame frame(Trajectories data, AutoSettings settings) {
    Signals signals = data.signals();
    int n = signals.stateCount();
    Scaling states =
        settings.scaling != null
            ? settings.scaling
            : Scaling.standardising(data, n, Trajectory::state);
    return new Frame(
        signals,
        states,
        Scaling.standardising(data, signals.inputCount(), Trajectory::input),
        settings.window != null ? settings.window : WindowLength.choose(data, states),
        Frame.MAX_TESTS,
        settings.quadrature != null ? settings.quadrature : Plugins.quadrature("lagrange"),
        new Expansion(Matrix.zeros(n * (signals.inputCount() + 1), n + 1), List.of()));
  }

  static List<Window> sample(Trajectories data, Frame frame) {
    return Window.sample(Window.cut(data, frame.window()), MAX_EQUATIONS / frame.tests());
  }

  /**
   * Returns candidate centres that fill the sample evenly and reach the extremes of all the data.
   */
  private static Matrix centres(Trajectories data, Frame frame, Equations equations) {
    int n = frame.signals().stateCount();
    double[][] extremes = new double[2 * n][];
    Arrays.fill(extremes, data.get(0).state(0));
    for (Trajectory run : data) {
      for (int k = 0; k < run.size(); k++) {
        for (int i = 0; i < n; i++) {
          extremes[i] = run.state(k, i) < extremes[i][i] ? run.state(k) : extremes[i];
          extremes[n + i] = run.state(k, i) > extremes[n + i][i] ? run.state(k) : extremes[n + i];
        }
      }
    }
    Matrix points = equations.nodes().points();
    int stride = points.rows() / MAX_POOL + 1;
    Matrix pool =
        Dense.stack(
            n,
            List.of(
                Dense.rows(
                    points,
                    IntStream.iterate(0, p -> p < points.rows(), p -> p + stride).toArray()),
                frame.states().apply(Matrix.of(extremes))));
    return Dense.rows(pool, FarthestPoints.of(pool, MAX_RANK).rows());
  }

  private static Stream<FeatureSearch> searches(
      Frame frame,
      List<Window> sample,
      Matrix centres,
      AutoSettings settings,
      LinearAlgebraBackend backend) {
    Equations equations = new EquationBuilder(frame).build(sample);
    Equations finer =
        new EquationBuilder(frame.withRule(Plugins.quadrature("lagrange:10"))).build(sample);
    return Arrays.stream(frame.unknown())
        .mapToObj(
            state -> new FeatureSearch(state, frame, equations, finer, centres, settings, backend));
  }
}
