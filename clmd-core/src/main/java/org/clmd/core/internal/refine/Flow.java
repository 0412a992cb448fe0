package org.clmd.core.internal.refine;

import java.util.Arrays;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Tableau;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.NoiseLevels;

/**
 * Carries a state from one sample to the next: in one Runge–Kutta step of low order where that is
 * enough, or else in equal steps of high order. The library's integrators cannot serve, as {@link
 * Tangent} needs the stages.
 */
final class Flow {
  /** The error allowed in a step, as a share of the quietest output's noise, and its bounds. */
  private static final double NOISE_SHARE = 0.15;

  private static final double MIN_TOLERANCE = 1e-7;
  private static final double MIN_HIDDEN_TOLERANCE = 1e-4;
  private static final double MAX_TOLERANCE = 3e-3;

  /**
   * A resonance adds up the errors of many steps, and a fit would absorb them; so a final one has
   * this much less.
   */
  private static final double EXACT = 8;

  /** This follows a mode a hundred times faster than the sampling, which no log can show. */
  private static final int MAX_SUBSTEPS = 48;

  /** Samples that must be easy before fewer substeps are tried. */
  private static final int PATIENCE = 8;

  /** About how many times larger the low order's error is, where it is near the tolerance. */
  private static final double LOW_ORDER_LOSS = 5000;

  /** A standardised state beyond this has diverged. */
  private static final double BOUND = 1e3;

  final Evaluator rates;
  final Drive drive;

  /** The derivatives at each stage of the last step that asked for them. */
  final Slopes slopes;

  /** That step's substeps, and the length of each in windows. */
  int taken;

  double[] lengths = new double[1];
  Tableau method = Tableau.BOGACKI_SHAMPINE;

  /** How finely that step was taken. */
  int used;

  private final Trajectory run;
  private final double window;
  private final double tolerance;
  private final double[][] stages;
  private final double[] start;
  private final double[] point;

  /** The steps of high order for each sample, or 0 for one of low order. */
  private int substeps;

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
    tolerance =
        Math.max(
            estimate.structure().hidden() ? MIN_HIDDEN_TOLERANCE : MIN_TOLERANCE,
            Math.min(MAX_TOLERANCE, NOISE_SHARE * quietest) / (span.exact() ? EXACT : 1));
    stages = new double[Tableau.DORMAND_PRINCE.stages() + 1][n];
    start = new double[n];
    point = new double[n];
  }

  /** Moves x from sample k to the next, and returns whether it could. */
  boolean step(int k, double[] x, boolean differentiate) {
    System.arraycopy(x, 0, start, 0, x.length);
    double error = attempt(k, x, differentiate, true);
    while (!(error <= 1)) {
      if (substeps == MAX_SUBSTEPS) {
        substeps = 1;
        return false;
      }
      double growth = error < 1e3 ? Math.pow(2 * error, 0.2) : 4;
      substeps = Math.min(MAX_SUBSTEPS, Math.max(1, (int) Math.ceil(substeps * growth)));
      easy = 0;
      System.arraycopy(start, 0, x, 0, x.length);
      error = attempt(k, x, differentiate, true);
    }
    used = substeps;
    if (substeps > 0) {
      int fewer = substeps * 2 / 3;
      double expected =
          fewer == 0 ? LOW_ORDER_LOSS * error : error * Math.pow((double) substeps / fewer, 5);
      easy = expected < 0.5 ? easy + 1 : 0;
      if (easy == PATIENCE) {
        substeps = fewer;
        easy = 0;
      }
    }
    return isBounded(x);
  }

  /** Moves x as another flow did, given its {@link #used}, so that the two differ smoothly. */
  boolean repeat(int k, double[] x, int like) {
    substeps = like;
    attempt(k, x, false, false);
    return isBounded(x);
  }

  private static boolean isBounded(double[] x) {
    for (double value : x) {
      if (!(Math.abs(value) < BOUND)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the largest error of a substep, as a share of the tolerance. */
  private double attempt(int k, double[] x, boolean differentiate, boolean checked) {
    double step = run.time(k + 1) - run.time(k);
    double worst = 0;
    taken = 0;
    method = substeps == 0 ? Tableau.BOGACKI_SHAMPINE : Tableau.DORMAND_PRINCE;
    for (double from = 0; from < step && worst <= 1; ) {
      double to = drive.nextJump(k, from);
      int count = (int) Math.ceil(Math.max(1, substeps) * ((to - from) / step));
      for (int i = 0; i < count && worst <= 1; i++) {
        double length = (to - from) / count;
        substep(k, from + i * length, length, x, differentiate);
        worst = checked ? Math.max(worst, error(x, length / window)) : 0;
      }
      from = to;
    }
    return worst;
  }

  private void substep(int k, double elapsed, double length, double[] x, boolean differentiate) {
    double h = length / window;
    int count = method.stages();
    for (int s = 0; s < count; s++) {
      combine(x, method.rows()[s], h, point);
      if (s == 0 || drive.varies()) {
        drive.at(k, elapsed + method.nodes()[s] * length, elapsed + length / 2);
      }
      rates.evaluate(point, drive, stages[s]);
      if (differentiate) {
        rates.differentiate(drive, slopes, taken * count + s);
      }
    }
    combine(x, method.rows()[count], h, x);
    if (drive.varies() && method.nodes()[count - 1] < 1) {
      drive.at(k, elapsed + length, elapsed + length / 2);
    }
    if (taken == lengths.length) {
      lengths = Arrays.copyOf(lengths, 2 * taken);
    }
    lengths[taken++] = h;
  }

  /** Returns the error of the substep that ended at x, as a share of the tolerance. */
  private double error(double[] x, double h) {
    rates.evaluate(x, drive, stages[method.stages()]);
    combine(x, method.error(), h, point);
    double worst = 0;
    for (int i = 0; i < x.length; i++) {
      worst = Math.max(worst, Math.abs(point[i] - x[i]));
    }
    return worst / tolerance;
  }

  private void combine(double[] x, double[] weights, double h, double[] out) {
    for (int i = 0; i < x.length; i++) {
      double sum = 0;
      for (int s = 0; s < weights.length; s++) {
        sum += weights[s] * stages[s][i];
      }
      out[i] = x[i] + h * sum;
    }
  }
}
