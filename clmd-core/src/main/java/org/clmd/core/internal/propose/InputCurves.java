package org.clmd.core.internal.propose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.clmd.api.Matrix;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.basis.Assembly;
import org.clmd.core.internal.basis.CurveBasis;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.field.InputCurve;

/**
 * Families of static curves for the inputs, and the log as a model's curves and dead times leave
 * it.
 */
public final class InputCurves {
  /** Enough pieces to place a saturation's corner within a few percent of the input's range. */
  private static final int PIECES = 24;

  /** An input with fewer levels than this cannot show a curve. */
  private static final int MIN_LEVELS = 3;

  private static final int MAX_PROBES = 4000;

  private InputCurves() {}

  /**
   * Returns for each input the quadratic splines about a start. Each shape bends one piece, so the
   * ridge is that of a smoothing spline; none adds any of the start or of a constant, which f and g
   * already have.
   *
   * @param even whether to start from the input's square, which no step leads to from the input
   */
  public static List<CurveBasis> about(List<Trajectory> runs, Frame frame, boolean even) {
    int stride = (int) (runs.stream().mapToLong(Trajectory::size).sum() / MAX_PROBES + 1);
    return IntStream.range(0, frame.signals().inputCount())
        .mapToObj(
            j ->
                basis(
                    runs.stream()
                        .flatMapToDouble(
                            run ->
                                IntStream.iterate(0, k -> k < run.size(), k -> k + stride)
                                    .mapToDouble(k -> frame.inputs().apply(j, run.input(k, j))))
                        .sorted()
                        .toArray(),
                    even))
        .toList();
  }

  private static CurveBasis basis(double[] sorted, boolean even) {
    if (Arrays.stream(sorted).distinct().count() < MIN_LEVELS) {
      return CurveBasis.NONE;
    }
    double low = sorted[0];
    double width = (sorted[sorted.length - 1] - low) / PIECES;
    InputCurve constant = spline(low, width, 1, 0, piece -> 0);
    InputCurve line = spline(low, width, low, 1, piece -> 0);
    InputCurve start =
        even ? without(spline(low, width, low * low, 2 * low, piece -> 2), constant, sorted) : line;
    List<InputCurve> shapes = new ArrayList<>(even ? List.of(line) : List.of());
    for (int b = 0; b < PIECES; b++) {
      int bent = b;
      shapes.add(spline(low, width, 0, 0, piece -> piece == bent ? 1 / Math.sqrt(width) : 0));
    }
    return new CurveBasis(
        start,
        shapes.stream()
            .map(shape -> without(without(shape, constant, sorted), start, sorted))
            .toList());
  }

  /** Integrates each piece's second derivative twice, and goes on straight beyond both ends. */
  private static InputCurve spline(
      double low, double width, double value, double slope, IntToDoubleFunction bends) {
    double[][] rows = new double[PIECES + 2][];
    rows[0] = new double[] {low, value, slope, 0};
    for (int piece = 0; piece <= PIECES; piece++) {
      double[] last = rows[piece];
      double d = piece == 0 ? 0 : width;
      rows[piece + 1] =
          new double[] {
            low + piece * width,
            last[1] + d * (last[2] + d * last[3]),
            last[2] + 2 * d * last[3],
            piece < PIECES ? bends.applyAsDouble(piece) / 2 : 0
          };
    }
    return new InputCurve(Matrix.of(rows));
  }

  /** Takes out of a curve its projection on another, over the recorded values. */
  private static InputCurve without(InputCurve curve, InputCurve other, double[] values) {
    double[] along = Arrays.stream(values).map(other::value).toArray();
    double share =
        Dense.dot(Arrays.stream(values).map(curve::value).toArray(), along)
            / Dense.dot(along, along);
    return new CurveBasis(curve, List.of(other)).curve(new double[] {-share}, 0);
  }

  /** Returns a run whose inputs are roughly as they act in an estimate, in their own units. */
  public static Trajectory asTheyAct(Trajectory run, Estimate estimate) {
    Frame frame = estimate.structure().frame();
    double[] times = run.times();
    double[] delays = estimate.delays();
    List<InputCurve> curves =
        IntStream.range(0, delays.length).mapToObj(j -> Assembly.curve(estimate, j)).toList();
    return run.withInputs(
        Dense.tabulate(
            run.size(),
            delays.length,
            (k, j) ->
                Grid.between(
                    times,
                    at -> curves.get(j).value(run.input(at, j)),
                    times[k] - delays[j] * frame.window())));
  }
}
