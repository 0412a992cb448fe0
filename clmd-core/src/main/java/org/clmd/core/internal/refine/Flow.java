package org.clmd.core.internal.refine;

import java.util.Arrays;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.NoiseLevels;

/**
 * Carries a state from one sample to the next, in equal steps of Dormand and Prince's method 5(4).
 * The library's integrators cannot serve, as {@link Tangent} needs the stages.
 */
final class Flow {
  static final int STAGES = 6;

  /** The Butcher tableau; its last row is the solution's weights. */
  static final double[][] TABLEAU = {
    {},
    {1.0 / 5},
    {3.0 / 40, 9.0 / 40},
    {44.0 / 45, -56.0 / 15, 32.0 / 9},
    {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
    {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
    {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84}
  };

  private static final double[] NODES = {0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1};
  private static final double[] ERROR = {
    71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40
  };

  /** The error allowed in a step, as a share of the quietest output's noise, and its bounds. */
  private static final double NOISE_SHARE = 0.05;

  private static final double MIN_TOLERANCE = 1e-7;
  private static final double MAX_TOLERANCE = 1e-3;

  /** This follows a mode a hundred times faster than the sampling, which no log can show. */
  private static final int MAX_SUBSTEPS = 48;

  /** Samples that must be easy before fewer substeps are tried. */
  private static final int PATIENCE = 8;

  /** A standardised state beyond this has diverged. */
  private static final double BOUND = 1e3;

  final Evaluator rates;
  final Drive drive;

  /** The derivatives at each stage of the last step that asked for them. */
  final Slopes slopes;

  /** That step's substeps, and the length of each in windows. */
  int taken;

  double[] lengths = new double[1];

  private final Trajectory run;
  private final double window;
  private final double tolerance;
  private final double[][] stages;
  private final double[] start;
  private final double[] point;
  private int substeps = 1;
  private int easy;

  /** Takes the dead times in windows. */
  Flow(Estimate estimate, double[] delays, Span span) {
    int n = estimate.structure().order();
    rates = Evaluator.ofRates(estimate);
    drive = new Drive(estimate, delays, span);
    slopes = rates.newSlopes();
    run = span.run();
    window = estimate.structure().frame().window();
    NoiseLevels noise = estimate.noise();
    double quietest =
        Math.sqrt(
            Arrays.stream(noise.sensors()).min().orElseThrow()
                + Arrays.stream(noise.process()).average().orElseThrow()
                    * (run.time(span.from() + 1) - run.time(span.from()))
                    / window);
    tolerance = Math.max(MIN_TOLERANCE, Math.min(MAX_TOLERANCE, NOISE_SHARE * quietest));
    stages = new double[STAGES + 1][n];
    start = new double[n];
    point = new double[n];
  }

  /** Moves x from sample k to the next, and returns whether it could. */
  boolean step(int k, double[] x, boolean differentiate) {
    System.arraycopy(x, 0, start, 0, x.length);
    double error = attempt(k, x, differentiate);
    while (!(error <= 1)) {
      if (substeps == MAX_SUBSTEPS) {
        substeps = 1;
        return false;
      }
      double growth = error < 1e3 ? Math.pow(2 * error, 0.2) : 4;
      substeps = Math.min(MAX_SUBSTEPS, (int) Math.ceil(substeps * growth));
      easy = 0;
      System.arraycopy(start, 0, x, 0, x.length);
      error = attempt(k, x, differentiate);
    }
    if (substeps > 1) {
      int fewer = substeps * 2 / 3;
      easy = error * Math.pow((double) substeps / fewer, 5) < 0.5 ? easy + 1 : 0;
      if (easy == PATIENCE) {
        substeps = fewer;
        easy = 0;
      }
    }
    for (double value : x) {
      if (!(Math.abs(value) < BOUND)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the largest error of a substep, as a share of the tolerance. */
  private double attempt(int k, double[] x, boolean differentiate) {
    double step = run.time(k + 1) - run.time(k);
    double worst = 0;
    taken = 0;
    for (double from = 0; from < step && worst <= 1; ) {
      double to = drive.nextJump(k, from);
      int count = (int) Math.ceil(substeps * ((to - from) / step));
      for (int i = 0; i < count && worst <= 1; i++) {
        double length = (to - from) / count;
        worst = Math.max(worst, substep(k, from + i * length, length, x, differentiate));
      }
      from = to;
    }
    return worst;
  }

  private double substep(int k, double elapsed, double length, double[] x, boolean differentiate) {
    double h = length / window;
    for (int s = 0; s <= STAGES; s++) {
      combine(TABLEAU[s], h);
      for (int i = 0; i < x.length; i++) {
        point[i] += x[i];
      }
      if (s == 0 || (drive.varies() && s < STAGES)) {
        drive.at(k, elapsed + NODES[s] * length, elapsed + length / 2);
      }
      rates.evaluate(point, drive, stages[s]);
      if (differentiate && s < STAGES) {
        rates.differentiate(drive, slopes, taken * STAGES + s);
      }
    }
    System.arraycopy(point, 0, x, 0, x.length);
    if (taken == lengths.length) {
      lengths = Arrays.copyOf(lengths, 2 * taken);
    }
    lengths[taken++] = h;
    combine(ERROR, h);
    double worst = 0;
    for (double error : point) {
      worst = Math.max(worst, Math.abs(error));
    }
    return worst / tolerance;
  }

  private void combine(double[] weights, double h) {
    for (int i = 0; i < point.length; i++) {
      double sum = 0;
      for (int s = 0; s < weights.length; s++) {
        sum += weights[s] * stages[s][i];
      }
      point[i] = h * sum;
    }
  }
}
