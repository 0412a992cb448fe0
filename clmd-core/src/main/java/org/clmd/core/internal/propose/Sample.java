package org.clmd.core.internal.propose;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.clmd.api.Matrix;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.FarthestPoints;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.basis.Window;
import org.clmd.core.internal.integrate.EquationBuilder;
import org.clmd.core.internal.integrate.Equations;
import org.clmd.core.internal.signal.Noise;
import org.clmd.core.internal.simd.PointBlock;

/** A bounded sample of a log's integral equations, so that searches do not grow with the log. */
public final class Sample {
  private static final int MAX_EQUATIONS = 2400;
  private static final int MAX_NODES = 40_000;

  /** Candidate centres are picked from this many nodes. */
  private static final int MAX_POOL = 6000;

  final Frame frame;
  final Equations equations;

  /** Each window's fold. */
  final int[] folds;

  final double repeats;

  /** Each output's white noise, standardised. */
  final double[] noise;

  private final List<Window> windows;

  /** Candidate centres, as standardised states. */
  private final Matrix centres;

  private Sample(
      Frame frame,
      List<Window> windows,
      int[] folds,
      double repeats,
      double[] noise,
      Matrix centres) {
    this.frame = frame;
    this.windows = windows;
    this.folds = folds;
    this.repeats = repeats;
    this.noise = noise;
    this.centres = centres;
    equations = new EquationBuilder(frame).build(windows);
  }

  /**
   * Samples a log.
   *
   * @param folds gives each window's fold
   * @param repeats how many times the log repeats one motion
   */
  public static Sample of(
      List<Trajectory> runs, Frame frame, ToIntFunction<Window> folds, double repeats) {
    List<Window> all = Window.cut(runs, frame.window());
    List<Window> sound = all.stream().filter(Window::isSound).toList();
    all = sound.isEmpty() ? all : sound;
    double nodes = all.stream().mapToInt(w -> w.last() - w.first() + 1).average().orElse(1);
    int most = MAX_EQUATIONS / frame.tests();
    List<Window> extremes = extremes(all, frame);
    List<Window> windows =
        Stream.concat(
                Window.sample(all, Math.min(most, Math.max(most / 16, (int) (MAX_NODES / nodes))))
                    .stream(),
                extremes.stream())
            .distinct()
            .toList();
    return new Sample(
        frame,
        windows,
        windows.stream().mapToInt(folds).toArray(),
        repeats,
        Dense.tabulate(frame.measured(), o -> frame.states().factor()[o] * Noise.of(runs, o)),
        centres(windows, extremes, frame));
  }

  /** Returns the windows in which each state is least and greatest. */
  private static List<Window> extremes(List<Window> all, Frame frame) {
    int n = frame.states().size();
    Window[] found = new Window[2 * n];
    double[] most = Dense.tabulate(2 * n, e -> Double.NEGATIVE_INFINITY);
    for (Window window : all) {
      for (int k = window.from(); k <= window.to(); k++) {
        for (int e = 0; e < 2 * n; e++) {
          double value = (e % 2 == 0 ? 1 : -1) * window.run().state(k, e / 2);
          if (value > most[e]) {
            most[e] = value;
            found[e] = window;
          }
        }
      }
    }
    return List.of(found);
  }

  /** Returns states that fill the sample evenly, and reach the extremes of the whole log. */
  private static Matrix centres(List<Window> windows, List<Window> extremes, Frame frame) {
    int stride = windows.stream().mapToInt(Window::steps).sum() / MAX_POOL + 1;
    List<double[]> pool = new ArrayList<>();
    for (Window window : windows) {
      for (int k = window.from(); k <= window.to(); k += extremes.contains(window) ? 1 : stride) {
        pool.add(frame.states().apply(window.run().state(k)));
      }
    }
    Matrix states = Matrix.of(pool.toArray(double[][]::new));
    return Dense.rows(states, FarthestPoints.of(frame.lift(states), PointBlock.CAPACITY).rows());
  }

  /** Returns the candidate centres, as rows of w. */
  Matrix centres() {
    return frame.lift(centres);
  }

  /** Returns the same windows in another frame of the same scaling. */
  Sample in(Frame other) {
    return new Sample(other, windows, folds, repeats, noise, centres);
  }
}
