package org.clmd.core.internal.integrate;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.clmd.api.Matrix;
import org.clmd.api.Quadrature;
import org.clmd.api.Trajectory;
import org.clmd.api.WeightedSamples;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.basis.Window;
import org.clmd.core.internal.signal.Polynomials;

/** Turns windows into {@link Equations}. It keeps weights that recur, and serves one thread. */
public final class EquationBuilder {

  /** Evenly sampled windows of one shape share their weights. */
  private record Shape(int before, int steps, int after) {}

  private final Frame frame;
  private final int n;
  private final int channels;
  private final int tests;
  private final Map<Integer, Matrix> stepWeights = new HashMap<>();
  private final Map<Shape, Matrix> evenWeights = new HashMap<>();

  /** The rule's weights for the start, middle and end of a step of length 1. */
  private final double[] thirds;

  public EquationBuilder(Frame frame) {
    this.frame = frame;
    n = frame.signals().stateCount();
    channels = frame.channels();
    tests = frame.tests();
    thirds = frame.rule().weights(new double[] {0, 0.5, 1});
  }

  public Equations build(List<Window> windows) {
    boolean hold = frame.signals().hold();
    int[] starts = new int[windows.size() + 1];
    for (int g = 0; g < windows.size(); g++) {
      Window window = windows.get(g);
      starts[g + 1] = starts[g] + (hold ? 2 * window.steps() : window.last() - window.first()) + 1;
    }
    int size = starts[windows.size()];
    WeightedSamples nodes =
        new WeightedSamples(Matrix.zeros(size, n), Matrix.zeros(size, tests * channels), starts);
    Matrix targets = Matrix.zeros(windows.size() * tests, n);
    int count = 0;
    for (int g = 0; g < windows.size(); g++) {
      Window window = windows.get(g);
      if (hold) {
        addHeld(window, nodes, starts[g]);
      } else {
        addSmooth(window, nodes, starts[g]);
      }
      addTargets(window, targets, g * tests);
      count += Math.min(tests, window.steps());
    }
    return new Equations(
        nodes.withPoints(frame.lift(nodes.points())), frame.channels(), targets, count);
  }

  /**
   * Returns each test's weight on each step: the sum of its polynomial over the samples after it.
   */
  private Matrix stepWeights(int steps) {
    return stepWeights.computeIfAbsent(
        steps,
        count -> {
          int degree = Math.min(tests, count);
          Polynomials basis =
              new Polynomials(
                  Dense.tabulate(count + 1, k -> (double) k / count),
                  Dense.tabulate(count + 1, k -> 1),
                  degree);
          Matrix weights = Matrix.zeros(tests, count);
          for (int j = 0; j < degree; j++) {
            double sum = 0;
            for (int k = count - 1; k >= 0; k--) {
              sum += basis.value(j + 1, k + 1);
              weights.set(j, k, sum);
            }
          }
          return weights;
        });
  }

  private void addTargets(Window window, Matrix targets, int row) {
    Matrix weights = stepWeights(window.steps());
    for (int j = 0; j < tests; j++) {
      for (int i = 0; i < n; i++) {
        double sum = 0;
        for (int k = window.from(); k < window.to(); k++) {
          sum +=
              weights.get(j, k - window.from())
                  * (window.run().state(k + 1, i) - window.run().state(k, i));
        }
        targets.set(row + j, i, sum * frame.states().factor()[i]);
      }
    }
  }

  private void addSmooth(Window window, WeightedSamples nodes, int row) {
    Trajectory run = window.run();
    int count = window.last() - window.first() + 1;
    double step = (run.time(window.last()) - run.time(window.first())) / (count - 1);
    Shape shape =
        new Shape(window.from() - window.first(), window.steps(), window.last() - window.to());
    Matrix weights =
        isEven(window, step)
            ? evenWeights.computeIfAbsent(
                shape, s -> sampleWeights(s, Dense.tabulate(count, k -> k)))
            : sampleWeights(
                shape,
                Dense.tabulate(
                    count, k -> (run.time(window.first() + k) - run.time(window.first())) / step));
    for (int p = 0; p < count; p++) {
      int k = window.first() + p;
      for (int i = 0; i < n; i++) {
        nodes.points().set(row + p, i, frame.states().apply(i, run.state(k, i)));
      }
      for (int j = 0; j < tests; j++) {
        addWeight(nodes, row + p, j, weights.get(j, p) * step, run, k);
      }
    }
  }

  /** Adds a test's weight, times [1; u] at sample k, to a node. */
  private void addWeight(
      WeightedSamples nodes, int node, int test, double seconds, Trajectory run, int k) {
    double[] weights = nodes.weights().data();
    int at = (node * tests + test) * channels;
    double weight = seconds / frame.window();
    weights[at] += weight;
    for (int c = 1; c < channels; c++) {
      weights[at + c] += weight * frame.inputs().apply(c - 1, run.input(k, c - 1));
    }
  }

  private static boolean isEven(Window window, double step) {
    double start = window.run().time(window.first());
    double slack =
        1e-10 * step + 2 * Math.ulp(Math.abs(start) + Math.abs(window.run().time(window.last())));
    for (int k = window.first(); k <= window.last(); k++) {
      if (Math.abs(window.run().time(k) - start - (k - window.first()) * step) > slack) {
        return false;
      }
    }
    return true;
  }

  /** Returns each test's weight on each sample. */
  private Matrix sampleWeights(Shape shape, double[] times) {
    List<Quadrature.Stencil> stencils = frame.rule().steps(times);
    Matrix onSteps = stepWeights(shape.steps);
    Matrix weights = Matrix.zeros(tests, times.length);
    for (int k = 0; k < shape.steps; k++) {
      Quadrature.Stencil stencil = stencils.get(shape.before + k);
      for (int j = 0; j < tests; j++) {
        for (int i = 0; i < stencil.weights().length; i++) {
          weights.data()[j * times.length + stencil.first() + i] +=
              onSteps.get(j, k) * stencil.weights()[i];
        }
      }
    }
    return weights;
  }

  /**
   * A held input puts a kink in the path at every sample, so no polynomial may span two steps. Each
   * step is integrated alone, with a midpoint from the cubic that has the pilot's slopes at its
   * ends.
   */
  private void addHeld(Window window, WeightedSamples nodes, int row) {
    Trajectory run = window.run();
    Matrix onSteps = stepWeights(window.steps());
    double[] before = frame.pilot().evaluate(frame.angles().lift(run.state(window.from())));
    for (int k = window.from(); k < window.to(); k++, row += 2) {
      double step = run.time(k + 1) - run.time(k);
      double[] after = frame.pilot().evaluate(frame.angles().lift(run.state(k + 1)));
      for (int i = 0; i < n; i++) {
        double bend = before[i] - after[i];
        for (int c = 1; c < channels; c++) {
          bend += (before[c * n + i] - after[c * n + i]) * run.input(k, c - 1);
        }
        nodes.points().set(row, i, frame.states().apply(i, run.state(k, i)));
        nodes
            .points()
            .set(
                row + 1,
                i,
                frame
                    .states()
                    .apply(i, (run.state(k, i) + run.state(k + 1, i)) / 2 + step / 8 * bend));
        nodes.points().set(row + 2, i, frame.states().apply(i, run.state(k + 1, i)));
      }
      for (int j = 0; j < tests; j++) {
        for (int p = 0; p < thirds.length; p++) {
          addWeight(
              nodes, row + p, j, onSteps.get(j, k - window.from()) * thirds[p] * step, run, k);
        }
      }
      before = after;
    }
  }
}
