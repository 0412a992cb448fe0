package org.clmd.core.internal.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.clmd.api.DelegatingBackend;
import org.clmd.api.DotProductKernel;
import org.clmd.api.Execution;
import org.clmd.api.Kernel;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.api.Profile;
import org.clmd.api.WeightedSamples;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.model.GramMethod;
import org.clmd.kernels.Kernels;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class GramSumsTest {
  private static final LinearAlgebraBackend PAIRS = Plugins.backend("java");
  private static final Execution ONE = Execution.serial();

  private final List<String> reasons = new ArrayList<>();

  private LinearAlgebraBackend sums(GramMethod method) {
    return new GramSums(PAIRS, method, reasons::add);
  }

  /** Ragged random walks; channel 0 has positive weights, as a drift's has. */
  private static WeightedSamples walks(
      Random random, int groups, int longest, int n, int channels) {
    int[] starts = new int[groups + 1];
    for (int g = 0; g < groups; g++) {
      starts[g + 1] = starts[g] + 1 + random.nextInt(longest);
    }
    Matrix points = Matrix.zeros(starts[groups], n);
    for (int g = 0; g < groups; g++) {
      for (int p = starts[g]; p < starts[g + 1]; p++) {
        for (int i = 0; i < n; i++) {
          double from = p == starts[g] ? 2 * random.nextDouble() - 1 : points.get(p - 1, i);
          points.set(p, i, Math.max(-1, Math.min(1, from + 0.1 * random.nextGaussian())));
        }
      }
    }
    return new WeightedSamples(
        points,
        Dense.tabulate(
            points.rows(),
            channels,
            (p, c) -> c == 0 ? random.nextDouble() : random.nextGaussian()),
        starts);
  }

  static IntStream seeds() {
    return IntStream.range(0, 60);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void agreesWithThePairsOnShiftedBadlyScaledAndWidelySpreadData(int seed) {
    Random random = new Random(31L * seed * seed);
    int n = 1 + seed / 3 % 5;
    WeightedSamples plain = walks(random, 1 + random.nextInt(30), 70, n, 1 + seed % 4);
    // How many widths the data reach: as many as keep the series under 100,000 terms or so.
    double spread = new double[] {12, 5, 2, 1, 0.6}[n - 1] * (0.2 + 0.8 * random.nextDouble());
    double unit = Math.pow(10, random.nextInt(17) - 8);
    double[] scales = Dense.tabulate(n, i -> random.nextInt(3) > 0 ? 1 : Math.pow(1e-4, i));
    double shift = seed % 3 == 0 ? 1e5 : 4;
    double[] offsets = Dense.tabulate(n, i -> shift * (2 * random.nextDouble() - 1));
    WeightedSamples a =
        plain.withPoints(
            Dense.tabulate(
                plain.points().rows(),
                n,
                (p, i) -> unit * (offsets[i] + spread * scales[i] * plain.points().get(p, i))));
    double rho = unit * unit;
    Kernel kernel =
        List.of(
                Kernels.gaussian(2 * rho),
                Kernels.exponential(rho),
                Kernels.polynomial(rho, 1 + random.nextInt(9)))
            .get(seed % 3);
    LinearAlgebraBackend series = sums(GramMethod.SERIES);

    Matrix exact = PAIRS.gram(kernel, a, ONE);
    Matrix gram = series.gram(kernel, a, ONE);
    assertAgree(gram, exact, exact, exact);
    assertThat(series.gram(kernel, a, ONE.withThreads(3)).data()).isEqualTo(gram.data());
    assertThat(gram.transpose().data()).isEqualTo(gram.data());

    Matrix w = a.weights();
    WeightedSamples b =
        a.withWeights(Dense.tabulate(w.rows(), w.columns(), (p, c) -> w.get(p, c) * (2 + p % 3)));
    assertAgree(
        series.gram(kernel, a, b, ONE),
        PAIRS.gram(kernel, a, b, ONE),
        exact,
        PAIRS.gram(kernel, b, ONE));

    Matrix coefficients =
        Dense.tabulate(
            a.groupCount(), 3, (g, s) -> random.nextGaussian() / Math.sqrt(exact.get(g, g)));
    Matrix values = series.superpose(kernel, a, coefficients, ONE);
    Matrix wanted = PAIRS.superpose(kernel, a, coefficients, ONE);
    // A model uses these values only in integrals along the groups, which is what the bound covers.
    for (int g = 0; g < a.groupCount(); g++) {
      for (int o = 0; o < values.columns(); o++) {
        double error = 0;
        for (int p = a.start(g); p < a.start(g + 1); p++) {
          error += w.get(p, 0) * (values.get(p, o) - wanted.get(p, o));
        }
        assertThat(Math.abs(error)).isLessThan(1e-12 * Math.sqrt(exact.get(g, g) * a.groupCount()));
      }
    }
    assertThat(series.superpose(kernel, a, coefficients, ONE.withThreads(3)).data())
        .isEqualTo(sums(GramMethod.SERIES).superpose(kernel, a, coefficients, ONE).data());
  }

  private static void assertAgree(Matrix actual, Matrix exact, Matrix rows, Matrix columns) {
    for (int i = 0; i < exact.rows(); i++) {
      for (int j = 0; j < exact.columns(); j++) {
        assertThat(Math.abs(actual.get(i, j) - exact.get(i, j)))
            .isLessThan(1e-12 * Math.sqrt(rows.get(i, i)) * Math.sqrt(columns.get(j, j)));
      }
    }
  }

  @Test
  void agreesWhereALargeInputSwingsAndItsWeightsCancel() {
    int length = 200;
    WeightedSamples a =
        new WeightedSamples(
            Dense.tabulate(length, 2, (p, i) -> 2 * Math.sin(0.01 * p + 1.5 * i)),
            Dense.tabulate(length, 2, (p, c) -> c == 0 ? 1 : 100 * Math.cos(Math.PI * p / 2.0)),
            new int[] {0, length});
    Matrix exact = PAIRS.gram(Kernels.gaussian(2), a, ONE);
    assertAgree(sums(GramMethod.SERIES).gram(Kernels.gaussian(2), a, ONE), exact, exact, exact);
  }

  /** With one sample in each group, the diagonal of a Gaussian's matrix is 1 less the tail. */
  @Test
  void theTailIsWithinItsBoundAtEverySampleAcrossSeveralSlabs() {
    WeightedSamples each = walks(new Random(1), 400, 1, 3, 1);
    WeightedSamples a = each.withWeights(Dense.tabulate(400, 1, (p, c) -> 1));
    Matrix gram = sums(GramMethod.SERIES).gram(Kernels.gaussian(0.4), a, ONE);
    assertThat(Integer.parseInt(reasons.get(0).replaceAll("\\D", ""))).isGreaterThan(8192);
    for (int p = 0; p < 400; p++) {
      assertThat(Math.abs(1 - gram.get(p, p))).isLessThan(Pruning.TAIL + 16 * Math.ulp(1.0));
    }
  }

  @Test
  void identicalPointsAndAPluginsFormulaHaveASeries() {
    WeightedSamples a = walks(new Random(2), 5, 9, 2, 1);
    WeightedSamples still = a.withPoints(Dense.tabulate(a.points().rows(), 2, (p, i) -> i));
    Profile profile = Profile.argument().times(0.3).plus(1).exp().power(2).times(5);
    for (WeightedSamples samples :
        List.of(a, still, a.withPoints(Matrix.zeros(a.points().rows(), 2)))) {
      for (Kernel kernel :
          List.of(
              (DotProductKernel) () -> profile, Kernels.gaussian(1), Kernels.polynomial(1, 2))) {
        Matrix exact = PAIRS.gram(kernel, samples, ONE);
        assertAgree(sums(GramMethod.SERIES).gram(kernel, samples, ONE), exact, exact, exact);
      }
    }
  }

  @Test
  void theCheaperWayIsChosenAndExplained() {
    WeightedSamples a = walks(new Random(3), 60, 150, 2, 1);
    WeightedSamples many = walks(new Random(3), 60, 150, 9, 1);
    WeightedSamples few = walks(new Random(3), 5, 9, 2, 1);
    sums(GramMethod.AUTO).gram(Kernels.gaussian(4), a, ONE);
    sums(GramMethod.AUTO).gram(Kernels.gaussian(1e-3), a, ONE);
    sums(GramMethod.AUTO).gram(Kernels.gaussian(4), many, ONE);
    sums(GramMethod.AUTO).gram(Kernels.matern(4, 1.5), a, ONE);
    sums(GramMethod.AUTO).gram(Kernels.gaussian(4), few, ONE);
    LinearAlgebraBackend own =
        new DelegatingBackend(PAIRS) {
          @Override
          public double pairCost() {
            return 0;
          }
        };
    new GramSums(own, GramMethod.AUTO, reasons::add).gram(Kernels.gaussian(4), a, ONE);
    assertThat(reasons)
        .satisfiesExactly(
            r -> assertThat(r).startsWith("series of"),
            r -> assertThat(r).startsWith("pairs, since the series"),
            r -> assertThat(r).startsWith("pairs"),
            r -> assertThat(r).startsWith("pairs, since only exponential"),
            r -> assertThat(r).contains("the samples are too few"),
            r -> assertThat(r).endsWith("its own sums"));
    for (Kernel kernel : List.of(Kernels.matern(4, 1.5), Kernels.gaussian(1e-3))) {
      assertThatThrownBy(() -> sums(GramMethod.SERIES).gram(kernel, a, ONE))
          .hasMessageContainingAll("cannot form", "use auto or pairs");
    }
  }
}
