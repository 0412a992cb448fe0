package org.clmd.core.internal.field;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.Signals;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.PivotedCholesky;
import org.clmd.core.internal.algebra.Scaling;

/** Finds inputs that vary too little, apart from the state and each other, to tell g from f. */
public final class Excitation {
  public static final String NO_DITHER = "no-dither";

  /** An input is suspect when less than this share of its RMS is its own. */
  private static final double MIN_SHARE = 0.05;

  private static final double MAX_BLURRED_SHARE = 0.25;

  /** A jump of the input, in its standard deviations, that is more than a law's curvature. */
  private static final double JUMP = 0.3;

  /** How many times its mean gain, and its noise, a law may have between two samples. */
  private static final double STEEPEST = 6;

  /** Enough samples for a share, and functions for a smooth law. */
  private static final int MAX_SAMPLES = 512;

  private static final int MAX_FUNCTIONS = 64;

  private Excitation() {}

  /** Takes the standard deviation of each state's noise. */
  public static List<Remark> remarks(
      Signals signals, Sketch sketch, double[] noise, LinearAlgebraBackend backend) {
    int n = signals.stateCount();
    int m = signals.inputCount();
    if (m == 0) {
      return List.of();
    }
    Matrix all = sketch.rows();
    Matrix rows = Dense.rows(all, IntStream.range(0, Math.min(MAX_SAMPLES, all.rows())).toArray());
    Scaling scaling = Scaling.standardising(rows);
    Matrix z = scaling.apply(rows);
    Matrix states = Dense.columns(z, 0, n);
    Matrix inputs = Dense.columns(z, n, n + m);
    Matrix ofState = functionsOfState(states);
    Matrix apart = unexplained(backend, Matrix.zeros(z.rows(), 0), inputs);
    Matrix apartFromState = unexplained(backend, ofState, inputs);
    // A law of the true state differs from that of the measured one by its gain times the noise.
    Matrix gains = Dense.leastSquares(backend, states, inputs);
    double[] blur =
        Dense.tabulate(
            m,
            j ->
                Math.sqrt(
                    IntStream.range(0, n)
                        .mapToDouble(
                            i -> Math.pow(gains.get(i, j) * noise[i] * scaling.factor()[i], 2))
                        .sum()));
    List<Remark> remarks = new ArrayList<>();
    for (int j = 0; j < m; j++) {
      String name = signals.inputs().get(j);
      if (!sketch.varies(n + j)) {
        remarks.add(remark("constant-input", name, "is always " + sketch.upper(n + j)));
      } else if (scaling.factor()[n + j] == 0) {
        remarks.add(remark("constant-input", name, "hardly ever changes"));
      } else if (m > 1 && ownShare(backend, apart, j) < MIN_SHARE) {
        remarks.add(remark("collinear-inputs", name, "moves in step with the other inputs"));
      } else if (z.rows() > 2 * (ofState.columns() + m)
          && ownShare(backend, apartFromState, j) < Math.min(MAX_BLURRED_SHARE, MIN_SHARE + blur[j])
          && !jumps(scaling.apply(all), n + j, gains.transpose().row(j), blur[j])) {
        remarks.add(
            remark(
                NO_DITHER,
                name,
                "is nearly a function of the state, as under a feedback law with no dither"));
      }
    }
    return remarks;
  }

  private static Remark remark(String code, String input, String problem) {
    return Remark.of(
        code,
        "input "
            + input
            + " "
            + problem
            + ", so the data cannot separate its effect from the rest; record runs in which it varies on its own");
  }

  /**
   * Returns whether an input ever differs much between two samples of nearly one state. A step test
   * shows that, however long it then rests, and no feedback law does.
   */
  private static boolean jumps(Matrix rows, int column, double[] gains, double blur) {
    double slope = STEEPEST * Math.sqrt(Dense.dot(gains, gains));
    for (int a = 0; a < rows.rows(); a++) {
      for (int b = 0; b < a; b++) {
        double excess =
            Math.abs(rows.get(a, column) - rows.get(b, column))
                - JUMP
                - Math.sqrt(2) * STEEPEST * blur;
        double squares = 0;
        for (int i = 0; excess > 0 && i < gains.length; i++) {
          squares += Math.pow(rows.get(a, i) - rows.get(b, i), 2);
        }
        if (excess > slope * Math.sqrt(squares)) {
          return true;
        }
      }
    }
    return false;
  }

  /** The Gaussian's values are too few to repay compiling a vector loop. */
  private static Matrix functionsOfState(Matrix states) {
    int n = states.columns();

    double[][] x = states.toArray();
    Matrix smooth =
        PivotedCholesky.of(
                Dense.tabulate(x.length, p -> 1),
                q ->
                    Dense.tabulate(x.length, p -> Math.exp(-squaredDistance(x[q], x[p]) / (2 * n))),
                Math.min(MAX_FUNCTIONS, x.length / 8),
                NewtonBasis.TOLERANCE)
            .factor();
    return Dense.tabulate(
        states.rows(),
        n + smooth.rows(),
        (p, i) -> i < n ? states.get(p, i) : smooth.get(i - n, p));
  }

  private static double squaredDistance(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return sum;
  }

  /**
   * Returns an m × m square root of the covariance that a constant and the features leave in the
   * inputs.
   */
  private static Matrix unexplained(LinearAlgebraBackend backend, Matrix features, Matrix inputs) {
    int known = 1 + features.columns();
    int width = known + inputs.columns();
    Matrix r =
        backend.updateQr(
            Dense.tabulate(width, width, (a, b) -> a == b ? 1e-6 : 0),
            Dense.tabulate(
                inputs.rows(),
                width,
                (p, i) ->
                    i == 0 ? 1 : i < known ? features.get(p, i - 1) : inputs.get(p, i - known)));
    return Dense.tabulate(
        inputs.columns(),
        inputs.columns(),
        (a, b) -> r.get(known + a, known + b) / Math.sqrt(inputs.rows()));
  }

  /** Returns the RMS of input j that the other inputs leave unexplained too. */
  private static double ownShare(LinearAlgebraBackend backend, Matrix root, int j) {
    int m = root.rows();
    return Math.abs(
        backend
            .updateQr(
                Matrix.zeros(m, m), Dense.tabulate(m, m, (a, b) -> root.get(a, (j + 1 + b) % m)))
            .get(m - 1, m - 1));
  }
}
