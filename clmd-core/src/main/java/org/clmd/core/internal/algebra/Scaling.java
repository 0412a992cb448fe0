package org.clmd.core.internal.algebra;

import org.clmd.api.InvalidInputException;
import org.clmd.api.Matrix;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;

/**
 * The map z = (x − offset) · factor, coordinate by coordinate. A factor of 0 ignores its
 * coordinate.
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record Scaling(double[] offset, double[] factor) {
  public static Scaling identity(int size) {
    return new Scaling(new double[size], Dense.tabulate(size, i -> 1));
  }

  /** Reads one column of a sample. */
  @FunctionalInterface
  public interface Column {
    double at(Trajectory run, int sample, int column);
  }

  /**
   * Returns the scaling that gives each column mean 0 and variance 1, or ignores it if constant.
   */
  public static Scaling standardising(Matrix rows) {
    Moments moments = new Moments(rows.columns());
    for (int i = 0; i < rows.rows(); i++) {
      moments.add(rows.row(i));
    }
    return moments.scaling();
  }

  /** Standardises the states or the inputs of all runs. */
  public static Scaling standardising(Trajectories data, int size, Column column) {
    Moments moments = new Moments(size);
    double[] row = new double[size];
    for (Trajectory run : data) {
      for (int k = 0; k < run.size(); k++) {
        for (int i = 0; i < size; i++) {
          row[i] = column.at(run, k, i);
        }
        moments.add(row);
      }
    }
    return moments.scaling();
  }

  /** Welford's running mean and sum of squares. */
  private static final class Moments {
    private final double[] mean;
    private final double[] squares;
    private double count;

    Moments(int size) {
      mean = new double[size];
      squares = new double[size];
    }

    void add(double[] row) {
      count++;
      for (int i = 0; i < row.length; i++) {
        double step = row[i] - mean[i];
        mean[i] += step / count;
        squares[i] += step * (row[i] - mean[i]);
      }
    }

    Scaling scaling() {
      if (!Checks.finite(squares)) {
        throw new InvalidInputException(
            "the data reach beyond 1e150; check for a marker of missing values, or change the units");
      }
      return new Scaling(
          mean,
          Dense.tabulate(
              mean.length,
              i -> {
                double deviation = Math.sqrt(squares[i] / count);
                return deviation > 16 * Math.ulp(mean[i]) ? 1 / deviation : 0;
              }));
    }
  }

  public int size() {
    return offset.length;
  }

  public double apply(int i, double value) {
    return (value - offset[i]) * factor[i];
  }

  public double[] apply(double[] x) {
    return Dense.tabulate(x.length, i -> apply(i, x[i]));
  }

  public Matrix apply(Matrix rows) {
    Matrix result = Matrix.zeros(rows.rows(), rows.columns());
    for (int i = 0; i < rows.rows(); i++) {
      for (int j = 0; j < rows.columns(); j++) {
        result.set(i, j, apply(j, rows.get(i, j)));
      }
    }
    return result;
  }

  /** Returns this scaling followed by division by the lengths. */
  public Scaling over(double[] lengths) {
    return new Scaling(offset, Dense.tabulate(size(), i -> factor[i] / lengths[i]));
  }
}
