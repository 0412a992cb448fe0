package org.clmd.core.internal.field;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.clmd.api.Matrix;
import org.clmd.api.Signals;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Lazy;

/** Where a model that knows its own uncertainty can be trusted. */
public final class TrustedRegion extends SampledRegion {
  /**
   * How far beyond the data a state and an input may go, as shares of their ranges. No deviation
   * can show that a law which held within them stops holding.
   */
  private static final double STATE_MARGIN = 1;

  private static final double INPUT_MARGIN = 0.25;

  /**
   * A rate may be unsure by this share of its size, here or on the data; or this many times as much
   * as at all but a hundredth of the data.
   */
  private static final double UNSURE = 0.2;

  private static final double UNUSUAL = 3;

  /** A state that changes no rate by this share over its range may go anywhere. */
  private static final double IDLE = 0.05;

  private static final int PROBES = 512;

  @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
  private record Limits(double[] deviations, BitSet idle) {}

  private final Signals signals;
  private final Sketch sketch;
  private final Dynamics dynamics;
  private final BiFunction<double[], double[], double[]> deviations;
  private final Lazy<Limits> limits = new Lazy<>(this::limits);

  /** Takes the standard deviation of each rate, given the state and the input. */
  public TrustedRegion(
      Signals signals,
      Sketch sketch,
      Dynamics dynamics,
      BiFunction<double[], double[], double[]> deviations) {
    super(signals, sketch);
    this.signals = signals;
    this.sketch = sketch;
    this.dynamics = dynamics;
    this.deviations = deviations;
  }

  @Override
  public boolean contains(double[] x, double[] u) {
    Checks.state(signals, x);
    Checks.input(signals, u);
    for (int j = 0; j < u.length; j++) {
      if (!within(x.length + j, u[j], INPUT_MARGIN)) {
        return false;
      }
    }
    for (int i = 0; i < x.length; i++) {
      if (!within(i, x[i], STATE_MARGIN) && !limits.get().idle.get(i)) {
        return false;
      }
    }
    double[] here = deviations.apply(x, u);
    double[] rate = new double[x.length];
    dynamics.field(x, u, rate);
    return IntStream.range(0, x.length)
        .allMatch(i -> here[i] <= Math.max(limits.get().deviations[i], UNSURE * Math.abs(rate[i])));
  }

  private boolean within(int column, double value, double share) {
    double margin =
        share * (sketch.upper(column) - sketch.lower(column))
            + 1e-9 * Math.abs(sketch.upper(column));
    return value >= sketch.lower(column) - margin && value <= sketch.upper(column) + margin;
  }

  private Limits limits() {
    int n = signals.stateCount();
    Matrix rows = Dense.spreadRows(sketch.rows(), PROBES);
    double[][] usual = new double[n][rows.rows()];
    double[] rates = new double[n];
    double[][] effects = new double[n][n];
    double[] rate = new double[n];
    for (int p = 0; p < rows.rows(); p++) {
      double[] x = Arrays.copyOf(rows.row(p), n);
      double[] u = Arrays.copyOfRange(rows.row(p), n, rows.columns());
      dynamics.field(x, u, rate);
      double[] here = deviations.apply(x, u);
      double[][] slopes = dynamics.linearize(x, u, scales()).a();
      for (int i = 0; i < n; i++) {
        usual[i][p] = here[i];
        rates[i] += rate[i] * rate[i];
        for (int k = 0; k < n; k++) {
          effects[k][i] += Math.pow(slopes[i][k] * sketch.scale(k), 2);
        }
      }
    }
    BitSet idle = new BitSet();
    for (int k = 0; k < n; k++) {
      double[] effect = effects[k];
      idle.set(
          k,
          dynamics.angles().periods()[k] > 0
              || (sketch.varies(k)
                  && IntStream.range(0, n).allMatch(i -> effect[i] <= IDLE * IDLE * rates[i])));
    }
    return new Limits(
        Dense.tabulate(
            n,
            i -> {
              Arrays.sort(usual[i]);
              return Math.max(
                  UNSURE * Math.sqrt(rates[i] / rows.rows()),
                  UNUSUAL * usual[i][rows.rows() * 99 / 100]);
            }),
        idle);
  }
}
