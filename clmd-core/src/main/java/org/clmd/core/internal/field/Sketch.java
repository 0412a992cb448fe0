package org.clmd.core.internal.field;

import java.util.Arrays;
import java.util.TreeMap;
import org.clmd.api.Matrix;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;

/**
 * A bounded digest of recorded data: counts, ranges, and the samples whose hashes are least. The
 * choice depends on the values alone, so sketches of parts merge into the sketch of the whole, in
 * any order. It is mutable, and not shared while it changes.
 */
public final class Sketch {
  private static final int CAPACITY = 2048;

  private final int n;

  /** States, then inputs. */
  private final double[] lower;

  private final double[] upper;
  private final TreeMap<Long, double[]> rows = new TreeMap<>();
  private long bar = Long.MAX_VALUE;
  private long samples;
  private long runs;

  public Sketch(Signals signals) {
    n = signals.stateCount();
    lower = Dense.tabulate(n + signals.inputCount(), i -> Double.MAX_VALUE);
    upper = Dense.tabulate(lower.length, i -> -Double.MAX_VALUE);
  }

  public static Sketch of(Trajectories data) {
    Sketch sketch = new Sketch(data.signals());
    data.forEach(run -> sketch.add(run, 0, run.size(), true));
    return sketch;
  }

  /** Mixes values into 64 even bits. */
  public static long hash(double[] values) {
    long hash = 0;
    for (double value : values) {
      hash = (hash ^ Double.doubleToRawLongBits(value + 0.0)) * 0x9E3779B97F4A7C15L + 1;
      hash = (hash ^ (hash >>> 32)) * 0xD6E8FEB86659FD93L;
      hash ^= hash >>> 32;
    }
    return hash;
  }

  /** Adds some samples of a run, and counts the run if they begin it. */
  public void add(Trajectory run, int from, int to, boolean begins) {
    double[] row = new double[lower.length];
    for (int k = from; k < to; k++) {
      for (int i = 0; i < row.length; i++) {
        row[i] = i < n ? run.state(k, i) : run.input(k, i - n);
      }
      widen(row, row);
      offer(row);
    }
    samples += to - from;
    runs += begins ? 1 : 0;
  }

  public void merge(Sketch other) {
    widen(other.lower, other.upper);
    other.rows.values().forEach(this::offer);
    samples += other.samples;
    runs += other.runs;
  }

  private void widen(double[] least, double[] greatest) {
    for (int i = 0; i < lower.length; i++) {
      lower[i] = Math.min(lower[i], least[i]);
      upper[i] = Math.max(upper[i], greatest[i]);
    }
  }

  private void offer(double[] row) {
    long hash = hash(row);
    if (hash < bar) {
      rows.put(hash, row.clone());
      if (rows.size() > CAPACITY) {
        bar = rows.pollLastEntry().getKey();
      }
    }
  }

  /** Returns the kept samples, each as its states and then its inputs. */
  Matrix rows() {
    return Matrix.of(rows.values().toArray(double[][]::new));
  }

  double lower(int column) {
    return lower[column];
  }

  double upper(int column) {
    return upper[column];
  }

  /** Returns whether a column changes by more than rounding. */
  public boolean varies(int column) {
    return upper[column] - lower[column] > 64 * Math.ulp(upper[column]);
  }

  /** Returns half of a column's range, or 1 if it has none. */
  double scale(int column) {
    return varies(column) ? (upper[column] - lower[column]) / 2 : 1;
  }

  /** Sets the counts to those of the data that the added samples stand for. */
  public void recount(long allRuns, long allSamples) {
    runs = allRuns;
    samples = allSamples;
  }

  public long samples() {
    return samples;
  }

  public long runs() {
    return runs;
  }

  public void write(Archive archive) {
    archive.put("range", Matrix.of(lower, upper));
    archive.put("rows", Matrix.wrap(rows.size(), lower.length, rows().data()));
    archive.put("counts", (double) runs, (double) samples);
  }

  public static Sketch read(Archive archive, Signals signals) {
    Sketch sketch = new Sketch(signals);
    Matrix range = archive.matrix("range", 2, sketch.lower.length);
    sketch.widen(range.row(0), range.row(1));
    Arrays.stream(archive.matrix("rows", -1, sketch.lower.length).toArray()).forEach(sketch::offer);
    sketch.runs = (long) archive.numbers("counts", 2)[0];
    sketch.samples = (long) archive.numbers("counts", 2)[1];
    return sketch;
  }
}
