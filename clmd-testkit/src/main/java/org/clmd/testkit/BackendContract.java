package org.clmd.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.clmd.testkit.Plain.assertClose;
import static org.clmd.testkit.Plain.diagonal;
import static org.clmd.testkit.Plain.matrix;
import static org.clmd.testkit.Plain.orthogonal;
import static org.clmd.testkit.Plain.random;
import static org.clmd.testkit.Plain.times;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.api.Complex;
import org.clmd.api.DotProductKernel;
import org.clmd.api.Execution;
import org.clmd.api.Kernel;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.api.Profile;
import org.clmd.api.RadialKernel;
import org.clmd.api.WeightedSamples;
import org.junit.jupiter.api.Test;

/** What every {@link LinearAlgebraBackend} must do. */
public abstract class BackendContract {
  private static final Execution ONE = Execution.serial();
  private static final int SIZE = 37;

  /** Creates the contract. */
  protected BackendContract() {}

  /** Returns the backend under test. */
  protected abstract LinearAlgebraBackend backend();

  /**
   * One kernel for each path that a backend may take, with every operation of a profile among them.
   */
  private static List<Kernel> kernels() {
    Profile s = Profile.argument();
    Profile root = s.times(3).sqrt();
    return List.of(
        dot(s.times(0.4).exp()),
        radial(s.times(-0.7).exp()),
        radial(s.times(-2000).exp()),
        dot(s.times(0.1).plus(1).power(5).plus(s)),
        radial(root.plus(1).times(root.times(-1).exp())),
        radial(s.plus(1).power(-0.7).map(Math::tan, v -> 1 / Math.pow(Math.cos(v), 2))),
        (x, y) -> Math.exp(Math.cos(x[0] - y[0])),
        radial(s.times(-1).exp())
            .on(new int[] {0}, new double[] {0.7})
            .times(dot(s).plus(dot(s.exp()).times(2))));
  }

  private static DotProductKernel dot(Profile profile) {
    return () -> profile;
  }

  private static RadialKernel radial(Profile profile) {
    return () -> profile;
  }

  private static WeightedSamples samples(int dimension, int channels, int... lengths) {
    int[] starts = new int[lengths.length + 1];
    for (int g = 0; g < lengths.length; g++) {
      starts[g + 1] = starts[g] + lengths[g];
    }
    int count = starts[lengths.length];
    return new WeightedSamples(
        random(count, count, dimension), random(-count, count, channels), starts);
  }

  /** Returns the (G·C) × Q sums of the kernel along each group, by plain loops. */
  private static Matrix integrals(Kernel kernel, WeightedSamples samples, Matrix centres) {
    int channels = samples.weights().columns();
    Matrix sums = Matrix.zeros(samples.groupCount() * channels, centres.rows());
    for (int g = 0; g < samples.groupCount(); g++) {
      for (int p = samples.start(g); p < samples.start(g + 1); p++) {
        for (int q = 0; q < centres.rows(); q++) {
          double k = kernel.value(samples.points().row(p), centres.row(q));
          for (int c = 0; c < channels; c++) {
            sums.data()[(g * channels + c) * centres.rows() + q] += k * samples.weights().get(p, c);
          }
        }
      }
    }
    return sums;
  }

  private static Matrix gram(Kernel kernel, WeightedSamples rows, WeightedSamples columns) {
    int channels = rows.weights().columns();
    Matrix sums = integrals(kernel, rows, columns.points());
    return matrix(
        rows.groupCount(),
        columns.groupCount(),
        (i, j) ->
            IntStream.range(columns.start(j) * channels, columns.start(j + 1) * channels)
                .mapToDouble(
                    k ->
                        sums.get(i * channels + k % channels, k / channels)
                            * columns.weights().data()[k])
                .sum());
  }

  @Test
  final void kernelSumsEqualPlainLoopsAtAwkwardSizes() {
    for (int[] shape : new int[][] {{1, 1}, {2, 2}, {4, 3}, {7, 5}}) {
      int channels = shape[1];
      WeightedSamples a = samples(shape[0], channels, 1, 2, 7, 131, 9, 3, 17, 8, 5, 2, 4);
      WeightedSamples b = samples(shape[0], channels, 3, 1, 20);
      Matrix coefficients = random(5, a.groupCount(), 3);
      for (Kernel kernel : kernels()) {
        Matrix gram = backend().gram(kernel, a, ONE);
        assertClose("the Gram matrix", gram, gram(kernel, a, a), 1e-12);
        assertClose("its transpose", gram.transpose(), gram, 0);
        assertClose(
            "the cross Gram matrix", backend().gram(kernel, a, b, ONE), gram(kernel, a, b), 1e-12);
        Matrix own = integrals(kernel, a, a.points());
        assertClose("the integrals", backend().integrals(kernel, a, a.points(), ONE), own, 1e-12);
        Matrix superposed =
            matrix(
                own.columns(),
                3 * channels,
                (p, o) ->
                    IntStream.range(0, a.groupCount())
                        .mapToDouble(
                            g -> coefficients.get(g, o % 3) * own.get(g * channels + o / 3, p))
                        .sum());
        assertClose(
            "the superposition",
            backend().superpose(kernel, a, coefficients, ONE),
            superposed,
            1e-12);
      }
    }
  }

  @Test
  final void manyGroupsGiveTheSameSumsOnAnyNumberOfThreads() {
    WeightedSamples a = samples(2, 2, new Random(4).ints(150, 2, 15).toArray());
    Matrix coefficients = random(6, a.groupCount(), 2);
    Kernel kernel = kernels().get(0);
    Matrix gram = backend().gram(kernel, a, ONE);
    Matrix own = integrals(kernel, a, a.points());
    Matrix superposed = backend().superpose(kernel, a, coefficients, ONE);
    assertClose("the Gram matrix", gram, gram(kernel, a, a), 1e-12);
    assertClose(
        "the integrals",
        backend().integrals(kernel, a, a.points(), ONE.withThreads(2)),
        own,
        1e-12);
    assertClose(
        "the superposition",
        superposed,
        matrix(
            own.columns(),
            4,
            (p, o) ->
                IntStream.range(0, a.groupCount())
                    .mapToDouble(g -> coefficients.get(g, o % 2) * own.get(g * 2 + o / 2, p))
                    .sum()),
        1e-12);
    for (int threads : new int[] {2, 5}) {
      assertClose(
          "the threaded Gram matrix", backend().gram(kernel, a, ONE.withThreads(threads)), gram, 0);
      assertClose(
          "the threaded superposition",
          backend().superpose(kernel, a, coefficients, ONE.withThreads(threads)),
          superposed,
          0);
    }
  }

  @Test
  final void radialSumsLoseNothingFarFromTheOrigin() {
    WeightedSamples near = samples(2, 1, 9, 12);
    WeightedSamples far = near.withPoints(matrix(21, 2, (p, i) -> 1e6 + near.points().get(p, i)));
    assertClose(
        "the Gram matrix",
        backend().gram(kernels().get(1), far, ONE),
        gram(kernels().get(1), far, far),
        1e-12);
  }

  @Test
  final void overflowShowsAsNonFiniteEntries() {
    assertThat(
            backend()
                .gram(dot(Profile.argument().times(1e4).exp()), samples(2, 1, 9, 12), ONE)
                .isFinite())
        .isFalse();
  }

  @Test
  final void reportsProgressAndCanBeCancelled() {
    WeightedSamples a = samples(2, 1, 9, 12);
    List<Double> heard = new ArrayList<>();
    backend().gram(kernels().get(0), a, ONE.withProgress((stage, fraction) -> heard.add(fraction)));
    assertThat(heard).isSorted().endsWith(1.0);
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> backend().gram(kernels().get(0), a, ONE))
          .isInstanceOf(CancellationException.class);
    } finally {
      Thread.interrupted();
    }
  }

  /** A plain spectrum, one of condition 1e16, and one of rank five with repeated values. */
  private static List<double[]> spectra() {
    return Stream.<IntToDoubleFunction>of(
            i -> SIZE - i, i -> Math.pow(10, -16.0 * i / (SIZE - 1)), i -> i < 5 ? 1 : 0)
        .map(value -> IntStream.range(0, SIZE).mapToDouble(value).toArray())
        .toList();
  }

  private static Matrix symmetric(double[] values) {
    Matrix q = orthogonal(1, values.length);
    Matrix a = times(times(q, diagonal(values)), q.transpose());
    return matrix(a.rows(), a.rows(), (i, j) -> a.get(Math.max(i, j), Math.min(i, j)));
  }

  private static void assertOrthonormal(Matrix v) {
    assertClose(
        "orthonormality",
        times(v.transpose(), v),
        matrix(v.columns(), v.columns(), (i, j) -> i == j ? 1 : 0),
        1e-12);
  }

  @Test
  final void multiplies() {
    Matrix a = random(1, 70, 131);
    Matrix b = random(2, 131, 27);
    assertClose("the product", backend().multiply(a, b, ONE), times(a, b), 1e-13);
  }

  @Test
  final void formsCrossProductsOnAnyNumberOfThreads() {
    Matrix a = random(1, 700, 131);
    Matrix product = backend().crossProduct(a, ONE);
    assertClose("the cross product", product, times(a.transpose(), a), 1e-13);
    assertClose("its transpose", product.transpose(), product, 0);
    assertClose("the threaded one", backend().crossProduct(a, ONE.withThreads(3)), product, 0);
  }

  @Test
  final void solvesSymmetricEigenproblems() {
    for (double[] values : spectra()) {
      Matrix a = symmetric(values);
      LinearAlgebraBackend.SymmetricEigen eigen = backend().symmetricEigen(a, ONE);
      assertClose("the eigenvalues", eigen.values(), Matrix.of(values), 1e-13);
      assertClose(
          "A V = V D",
          times(a, eigen.vectors()),
          times(eigen.vectors(), diagonal(eigen.values().data())),
          1e-12);
      assertOrthonormal(eigen.vectors());
    }
  }

  @Test
  final void findsSingularValuesOfTallAndWideMatrices() {
    for (double[] values : spectra()) {
      Matrix tall =
          times(
              times(orthogonal(2, 50), matrix(50, SIZE, (i, j) -> i == j ? values[i] : 0)),
              orthogonal(3, SIZE));
      for (Matrix a : List.of(tall, tall.transpose())) {
        LinearAlgebraBackend.Svd svd = backend().svd(a, ONE);
        assertClose("the singular values", svd.values(), Matrix.of(values), 1e-13);
        assertClose(
            "U S V' = A",
            times(times(svd.u(), diagonal(svd.values().data())), svd.v().transpose()),
            a,
            1e-12);
        assertOrthonormal(svd.u());
        assertOrthonormal(svd.v());
      }
    }
  }

  @Test
  final void findsComplexPairsAtAnyScale() {
    Matrix blocks =
        Matrix.of(new double[] {-1, 2, 0.3}, new double[] {-2, -1, 0.5}, new double[] {0, 0, 4});
    for (double scale : new double[] {1, 1e-20, 1e20}) {
      Matrix a =
          times(
              times(orthogonal(4, 3), blocks),
              times(diagonal(scale, scale, scale), orthogonal(4, 3).transpose()));
      List<Complex> values = checkedEigenvalues(a);
      Complex upper = values.stream().filter(value -> value.im() > 0).findFirst().orElseThrow();
      assertClose(
          "the pair",
          Matrix.of(new double[] {upper.re(), upper.im()}),
          Matrix.of(new double[] {-scale, 2 * scale}),
          1e-12);
      assertThat(values.get(values.indexOf(upper) + 1))
          .isEqualTo(new Complex(upper.re(), -upper.im()));
    }
  }

  @Test
  final void solvesGeneralEigenproblems() {
    for (double[] values : spectra()) {
      assertThat(checkedEigenvalues(times(symmetric(values), random(7, SIZE, SIZE)))).hasSize(SIZE);
    }
    assertThat(checkedEigenvalues(Matrix.zeros(2, 2))).allMatch(value -> value.abs() == 0);
  }

  @Test
  final void solvesEigenproblemsOfProductsOfGramMatrices() {
    Matrix points = random(10, 150, 4);
    for (double width : new double[] {2, 20}) {
      Kernel kernel = radial(Profile.argument().times(-1 / width).exp());
      Matrix gram = matrix(150, 150, (i, j) -> kernel.value(points.row(i), points.row(j)));
      assertThat(
              checkedEigenvalues(
                  times(gram, matrix(150, 150, (i, j) -> Math.pow(gram.get(i, j), 3)))))
          .hasSize(150);
    }
  }

  @Test
  final void aRepeatedEigenvalueGetsIndependentVectors() {
    Matrix a = symmetric(new double[] {2, 2, 2, 1, 1});
    assertThat(backend().svd(backend().eigen(a, ONE).real(), ONE).values().get(0, 3))
        .isGreaterThan(1e-3);
    assertThat(checkedEigenvalues(matrix(SIZE, SIZE, (i, j) -> j == i + 1 ? 1 : 0))).hasSize(SIZE);
  }

  private List<Complex> checkedEigenvalues(Matrix a) {
    LinearAlgebraBackend.Eigen eigen = backend().eigen(a, ONE);
    int n = a.rows();
    Matrix x = eigen.real();
    Matrix y = eigen.imaginary();
    Matrix ax = times(a, x);
    Matrix ay = times(a, y);
    for (int j = 0; j < n; j++) {
      Complex value = eigen.values().get(j);
      double squares = 0;
      for (int i = 0; i < n; i++) {
        double error =
            Math.hypot(
                ax.get(i, j) - value.re() * x.get(i, j) + value.im() * y.get(i, j),
                ay.get(i, j) - value.re() * y.get(i, j) - value.im() * x.get(i, j));
        assertThat(error)
            .as("residual of eigenpair " + j)
            .isLessThanOrEqualTo(1e-11 * Plain.largest(a));
        squares += x.get(i, j) * x.get(i, j) + y.get(i, j) * y.get(i, j);
      }
      assertThat(squares).as("squared length of eigenvector " + j).isCloseTo(1, within(1e-12));
    }
    return eigen.values();
  }

  @Test
  final void factorsPositiveDefiniteMatricesOnly() {
    Matrix a = symmetric(spectra().get(0));
    Matrix lower = backend().cholesky(a, ONE).orElseThrow();
    assertClose("L L' = A", times(lower, lower.transpose()), a, 1e-13);
    assertClose(
        "the triangle", lower, matrix(SIZE, SIZE, (i, j) -> j <= i ? lower.get(i, j) : 0), 0);
    assertThat(backend().cholesky(symmetric(new double[] {2, 1, -1}), ONE)).isEmpty();
  }

  @Test
  final void updatesQrFactorsBlockByBlock() {
    for (double[] values : spectra()) {
      Matrix first = times(random(8, 300, SIZE), symmetric(values));
      Matrix second = times(random(9, 3, SIZE), symmetric(values));
      Matrix r = backend().updateQr(backend().updateQr(Matrix.zeros(SIZE, SIZE), second), first);
      Matrix all = matrix(303, SIZE, (i, j) -> i < 300 ? first.get(i, j) : second.get(i - 300, j));
      assertClose("R' R = A' A", times(r.transpose(), r), times(all.transpose(), all), 1e-13);
      assertClose("the triangle", r, matrix(SIZE, SIZE, (i, j) -> j >= i ? r.get(i, j) : 0), 0);
      // Normal equations would lose the singular values under 1e-8.
      assertClose(
          "its singular values",
          backend().svd(r, ONE).values(),
          backend().svd(all, ONE).values(),
          1e-13);
    }
  }

  @Test
  final void refusesToDecomposeNonFiniteMatrices() {
    Matrix a = diagonal(1, Double.NaN);
    List<Runnable> calls =
        List.of(
            () -> backend().svd(a, ONE),
            () -> backend().eigen(a, ONE),
            () -> backend().symmetricEigen(a, ONE),
            () -> backend().cholesky(a, ONE),
            () -> backend().updateQr(Matrix.zeros(2, 2), a));
    calls.forEach(call -> assertThatThrownBy(call::run).isInstanceOf(NumericalException.class));
  }
}
