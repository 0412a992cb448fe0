package org.clmd.cli.internal.plot;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.stream.DoubleStream;
import org.clmd.core.model.Prediction;

/** How much of a response is worth drawing. */
public final class Settling {
  /** A reading has settled within this share of its largest distance from its end. */
  private static final double SETTLED = 0.02;

  /** The settled part that is shown, as a share of the time before it. */
  private static final double AFTER = 0.5;

  private Settling() {}

  /** Returns a round time that shows a path settle, or the whole span if it does not. */
  public static double span(Prediction path, double whole) {
    double[] end = path.reading(path.size() - 1);
    int settled = 0;
    for (int i = 0; i < end.length; i++) {
      double last = end[i];
      double[] distances =
          DoubleStream.of(Plots.column(path, path::reading, i))
              .map(y -> Math.abs(y - last))
              .toArray();
      double band = SETTLED * DoubleStream.of(distances).max().orElseThrow();
      for (int k = settled; k < distances.length; k++) {
        settled = distances[k] > band ? k + 1 : settled;
      }
    }
    double time = (1 + AFTER) * path.time(settled);
    return time > 0
        ? Math.min(
            whole, new BigDecimal(time).round(new MathContext(1, RoundingMode.UP)).doubleValue())
        : whole;
  }
}
