package org.clmd.core.internal.refine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Structure;

/**
 * The least-squares problem of one Gauss–Newton step about an estimate, gathered along spans. Its
 * triangular factors have plain kernel values for columns, and those of other spans merge with
 * them.
 */
public final class Pass {
  /** Huber's threshold, in standard deviations: white noise all but never passes it. */
  private static final double OUTLYING = 4;

  /** Equations that are folded in at once. */
  private static final int BATCH = 512;

  /** A span is given up once the model has been lost at more than one sample in so many. */
  private static final int SAMPLES_PER_RESTART = 8;

  final List<Gains> gains = new ArrayList<>();
  final Innovations innovations;
  final NoiseScore noiseScore;

  /** Each fold's sum of squares. */
  final double[] costs;

  /** By fold, or all under 0. */
  final SortedMap<Integer, Matrix> factors = new TreeMap<>();

  /** Whether the gains keep the equations themselves. */
  final boolean keepRows;

  private final Estimate estimate;
  private final Structure structure;
  private final Purpose purpose;
  private final LinearAlgebraBackend backend;
  private final int columns;
  private double[] rows;
  private int filled;
  private int filling;

  /** What a pass gathers beside the problem itself. */
  enum Purpose {
    STEP,
    STEP_AND_NOISE,
    FOLDS,
    /** The noise's score alone. */
    NOISE
  }

  Pass(
      Estimate estimate,
      List<Span> spans,
      int folds,
      Purpose purpose,
      boolean keepRows,
      LinearAlgebraBackend backend) {
    this.keepRows = keepRows;
    this.estimate = estimate;
    this.purpose = purpose;
    this.backend = backend;
    structure = estimate.structure();
    columns = structure.width() + 1;
    innovations = new Innovations(structure.outputs());
    noiseScore = new NoiseScore(structure);
    costs = new double[folds];
    rows = new double[BATCH * columns];
    spans.forEach(span -> follow(span.known(estimate)));
    flush();
    rows = new double[0];
  }

  /** Gathers spans that are all in fold 0, on the calling thread. */
  public static Pass of(Estimate estimate, List<Span> spans, LinearAlgebraBackend backend) {
    return new Pass(estimate, spans, 1, Purpose.STEP, false, backend);
  }

  /** Returns the square root of Huber's weight. */
  static double robustWeight(double innovation) {
    return Math.abs(innovation) <= OUTLYING ? 1 : Math.sqrt(OUTLYING / Math.abs(innovation));
  }

  /** Returns the number of equations. */
  public double count() {
    return innovations.count();
  }

  /** Returns the factor of all the equations. */
  public Matrix factor() {
    return factorWithout(-1);
  }

  Matrix factorWithout(int fold) {
    return factors.entrySet().stream()
        .filter(entry -> entry.getKey() != fold)
        .map(Map.Entry::getValue)
        .reduce(backend::updateQr)
        .orElseGet(() -> Matrix.zeros(columns, columns));
  }

  Pass merge(Pass other) {
    gains.addAll(other.gains);
    innovations.merge(other.innovations);
    noiseScore.merge(other.noiseScore);
    Arrays.setAll(costs, fold -> costs[fold] + other.costs[fold]);
    other.factors.forEach((fold, factor) -> factors.merge(fold, factor, backend::updateQr));
    return this;
  }

  private void follow(Span span) {
    Filter filter = new Filter(estimate, span);
    Gains record = new Gains(structure, span, keepRows);
    Sensitivity sensitivity = new Sensitivity(estimate, filter, record);
    gains.add(record);
    int restarts = 0;
    for (int k = span.from(); k <= span.to(); k++) {
      boolean continues = k > span.from() && filter.predict(k);
      if (!continues) {
        if (restarts++ > span.size() / SAMPLES_PER_RESTART) {
          break;
        }
        noiseScore.smooth();
        filter.start(k);
        sensitivity.start();
        record.starts.set(record.reached);
      }
      filter.correct(k);
      if (purpose == Purpose.STEP_AND_NOISE || purpose == Purpose.NOISE) {
        noiseScore.add(filter, continues ? filter.step(k) : 0);
      }
      if (purpose == Purpose.NOISE) {
        continue;
      }
      if (continues) {
        sensitivity.predict();
      }
      record.add(filter);
      sensitivity.correct(k - span.from());
      // A measured state's first reading only sets the filter going.
      if (k - span.from() >= filter.warmUp
          && (continues || structure.hidden())
          && span.fold(k) >= 0) {
        addRows(k, filter, sensitivity, record);
      }
    }
    noiseScore.smooth();
  }

  private void addRows(int k, Filter filter, Sensitivity sensitivity, Gains record) {
    int fold = record.span.fold(k);
    int p = structure.outputs();
    if (filled + p > BATCH || (purpose == Purpose.FOLDS && fold != filling)) {
      flush();
      filling = purpose == Purpose.FOLDS ? fold : 0;
    }
    innovations.addLogDeterminant(filter.logDeterminant);
    for (int o = 0; o < p; o++) {
      if (record.span.reads(structure.frame(), k, o)) {
        double weight = robustWeight(filter.innovation[o]);
        double error = weight * filter.innovation[o];
        record.weights[(k - record.span.from()) * p + o] = weight;
        innovations.add(o, error);
        costs[fold] += error * error;
        sensitivity.writeRow(o, weight, rows, filled * columns);
        if (keepRows) {
          System.arraycopy(
              rows,
              filled * columns,
              record.rows,
              ((k - record.span.from()) * p + o) * (columns - 1),
              columns - 1);
        }
        filled++;
      }
    }
  }

  private void flush() {
    if (filled > 0) {
      Matrix factor = factors.computeIfAbsent(filling, fold -> Matrix.zeros(columns, columns));
      factors.put(
          filling,
          backend.updateQr(
              factor, Matrix.wrap(filled, columns, Arrays.copyOf(rows, filled * columns))));
      filled = 0;
    }
  }
}
