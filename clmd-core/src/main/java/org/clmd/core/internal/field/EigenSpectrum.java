package org.clmd.core.internal.field;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.clmd.api.Complex;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.LinearAlgebraBackend.Eigen;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.model.ClosedLoop;
import org.clmd.core.model.Prediction;
import org.clmd.core.model.Spectrum;

/** The eigenpairs of a Liouville operator projected on r orthonormal functions ψ. */
public final class EigenSpectrum implements Spectrum {
  /**
   * The projected operator.
   *
   * @param basis ψ
   * @param operator r × r; it maps the coefficients of a function to those of its rate of change
   * @param identity r × n; the coefficients of the states themselves
   * @param values ψ at sample states, one in each row
   * @param rates the rate of change of ψ along the loop, at the same states
   */
  public record Projection(
      UnaryOperator<double[]> basis,
      Matrix operator,
      Matrix identity,
      Matrix values,
      Matrix rates) {}

  private final ClosedLoop loop;
  private final UnaryOperator<double[]> basis;
  private final List<Complex> values;

  /** Eigenvectors as rows. */
  private final Matrix real;

  private final Matrix imaginary;
  private final List<List<Complex>> modes;
  private final List<List<Complex>> readingModes;
  private final double[] residuals;
  private final int[] order;

  /** Decomposes, and sorts by residual or else by real part. */
  public EigenSpectrum(
      ClosedLoop loop, Projection projection, boolean byResidual, LinearAlgebraBackend backend) {
    this.loop = loop;
    basis = projection.basis;
    Eigen eigen = backend.eigen(projection.operator, FittedModel.executionOf(loop.plant()));
    values = eigen.values();
    real = eigen.real().transpose();
    imaginary = eigen.imaginary().transpose();
    modes = modes(eigen, projection.identity, backend);
    readingModes =
        loop.plant().hidesStates()
            ? modes(eigen, outputs(loop, projection, backend), backend)
            : modes;
    residuals = residuals(eigen, projection);
    order =
        IntStream.range(0, values.size())
            .boxed()
            .sorted(
                Comparator.comparingDouble(j -> byResidual ? residuals[j] : -values.get(j).re()))
            .mapToInt(j -> j)
            .toArray();
  }

  /** Returns the coefficients of the loop's outputs, r × p, in the mean square over the samples. */
  private static Matrix outputs(
      ClosedLoop loop, Projection projection, LinearAlgebraBackend backend) {
    double[][] outputs =
        Arrays.stream(Dense.times(projection.values, projection.identity).toArray())
            .map(x -> loop.predict(x, new double[1]).reading(0))
            .toArray(double[][]::new);
    return Dense.leastSquares(backend, projection.values, Matrix.of(outputs));
  }

  /**
   * Solves in real form, where a conjugate pair stands as the real and imaginary parts of its
   * first.
   */
  private static List<List<Complex>> modes(
      Eigen eigen, Matrix identity, LinearAlgebraBackend backend) {
    List<Complex> values = eigen.values();
    List<List<Complex>> modes = new ArrayList<>();
    int r = values.size();
    Matrix vectors =
        Dense.tabulate(
            r,
            r,
            (i, j) ->
                values.get(j).im() < 0 ? eigen.imaginary().get(i, j - 1) : eigen.real().get(i, j));
    Matrix parts = Dense.leastSquares(backend, vectors, identity);
    for (int j = 0; j < r; j++) {
      List<Complex> mode = new ArrayList<>();
      double sign = Math.signum(values.get(j).im());
      int first = sign < 0 ? j - 1 : j;
      for (int i = 0; i < parts.columns(); i++) {
        mode.add(
            sign == 0
                ? new Complex(parts.get(j, i), 0)
                : new Complex(parts.get(first, i) / 2, -sign * parts.get(first + 1, i) / 2));
      }
      modes.add(List.copyOf(mode));
    }
    return modes;
  }

  private static double[] residuals(Eigen eigen, Projection projection) {
    Matrix a = Dense.times(projection.values, eigen.real());
    Matrix b = Dense.times(projection.values, eigen.imaginary());
    Matrix rateOfA = Dense.times(projection.rates, eigen.real());
    Matrix rateOfB = Dense.times(projection.rates, eigen.imaginary());
    return Dense.tabulate(
        a.columns(),
        j -> {
          Complex value = eigen.values().get(j);
          double error = 0;
          double size = Double.MIN_NORMAL;
          for (int p = 0; p < a.rows(); p++) {
            double re = rateOfA.get(p, j) - (value.re() * a.get(p, j) - value.im() * b.get(p, j));
            double im = rateOfB.get(p, j) - (value.re() * b.get(p, j) + value.im() * a.get(p, j));
            error += re * re + im * im;
            size += a.get(p, j) * a.get(p, j) + b.get(p, j) * b.get(p, j);
          }
          return Math.sqrt(error / size);
        });
  }

  @Override
  public List<Complex> eigenvalues() {
    return Arrays.stream(order).mapToObj(values::get).toList();
  }

  @Override
  public List<Complex> mode(int j) {
    return modes.get(order[j]);
  }

  @Override
  public List<Complex> readingMode(int j) {
    return readingModes.get(order[j]);
  }

  @Override
  public List<Complex> eigenfunctions(double[] x) {
    Checks.state(loop.plant().signals(), x);
    double[] psi = basis.apply(x);
    Checks.result(psi, x);
    double[] re = Dense.times(real, psi);
    double[] im = Dense.times(imaginary, psi);
    return Arrays.stream(order).mapToObj(j -> new Complex(re[j], im[j])).toList();
  }

  @Override
  public double[] residuals() {
    return Arrays.stream(order).mapToDouble(j -> residuals[j]).toArray();
  }

  @Override
  public Prediction predict(double[] x0, double[] times) {
    List<Complex> start = eigenfunctions(x0);
    List<Complex> rates = eigenvalues();
    return Prediction.of(
        loop,
        times,
        t -> {
          double[] x = new double[x0.length];
          for (int j = 0; j < order.length; j++) {
            double size = start.get(j).abs() * Math.exp(rates.get(j).re() * (t - times[0]));
            double phase =
                Math.atan2(start.get(j).im(), start.get(j).re())
                    + rates.get(j).im() * (t - times[0]);
            double re = size * Math.cos(phase);
            double im = size * Math.sin(phase);
            for (int i = 0; i < x.length; i++) {
              x[i] += mode(j).get(i).re() * re - mode(j).get(i).im() * im;
            }
          }
          return x;
        });
  }
}
