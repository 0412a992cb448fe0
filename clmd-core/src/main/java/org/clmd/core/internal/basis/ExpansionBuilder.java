package org.clmd.core.internal.basis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.clmd.api.Kernel;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.internal.field.Expansion;

/** Collects weighted blocks into an {@link Expansion}, with one term for each kernel. */
final class ExpansionBuilder {
  final Matrix affine;
  private final Scaling scaling;
  private final Map<KernelBlock, Matrix> kernels = new LinkedHashMap<>();

  /** For each degree from 2, the coefficients at each centre of the polynomial kernel. */
  private final SortedMap<Integer, Map<List<Integer>, double[]>> powers = new TreeMap<>();

  /** Takes the number of rows, and what standardises the argument. */
  ExpansionBuilder(int rows, Scaling scaling) {
    this.scaling = scaling;
    affine = Matrix.zeros(rows, scaling.size() + 1);
  }

  /** Adds to a row the block's plain functions, times scale · weights[first...]. */
  void add(int row, Block block, double[] weights, int first, double scale) {
    if (block instanceof KernelBlock kernel) {
      Matrix sums = kernels.computeIfAbsent(kernel, k -> Matrix.zeros(affine.rows(), k.width()));
      for (int q = 0; q < kernel.width(); q++) {
        sums.set(row, q, sums.get(row, q) + scale * weights[first + q]);
      }
      return;
    }
    List<Integer> factors = ((Monomial) block).factors();
    double weight = scale * weights[first];
    if (factors.size() > 1) {
      addProduct(row, factors, weight);
    } else if (factors.isEmpty()) {
      affine.set(row, 0, affine.get(row, 0) + weight);
    } else {
      int k = factors.get(0);
      affine.set(row, 0, affine.get(row, 0) + weight * scaling.apply(k, 0));
      affine.set(row, 1 + k, affine.get(row, 1 + k) + weight * scaling.factor()[k]);
    }
  }

  /**
   * By polarisation, a product of d factors is Σ Π ε · (1 + Σ ε w)^d / (2^d d!) over the signs ε.
   */
  private void addProduct(int row, List<Integer> factors, double weight) {
    int degree = factors.size();
    double divisor = IntStream.rangeClosed(1, degree).reduce(1, (product, k) -> 2 * k * product);
    for (int signs = 0; signs < 1 << degree; signs++) {
      int[] centre = new int[scaling.size()];
      for (int f = 0; f < degree; f++) {
        centre[factors.get(f)] += ((signs >> f) & 1) == 0 ? 1 : -1;
      }
      double[] sums =
          powers
              .computeIfAbsent(degree, d -> new LinkedHashMap<>())
              .computeIfAbsent(
                  Arrays.stream(centre).boxed().toList(), c -> new double[affine.rows()]);
      sums[row] += (Integer.bitCount(signs) % 2 == 0 ? weight : -weight) / divisor;
    }
  }

  Expansion build() {
    List<Expansion.Term> terms = new ArrayList<>();
    powers.forEach(
        (degree, byCentre) -> {
          List<List<Integer>> centres = List.copyOf(byCentre.keySet());
          addTerm(
              terms,
              Plugins.kernel("polynomial:1," + degree),
              scaling,
              Dense.tabulate(centres.size(), scaling.size(), (q, k) -> centres.get(q).get(k)),
              Matrix.of(byCentre.values().toArray(double[][]::new)).transpose());
        });
    kernels.forEach(
        (block, sums) ->
            addTerm(
                terms,
                block.basis().kernel(),
                scaling.over(block.lengths()),
                block.basis().centres(),
                sums));
    return new Expansion(affine, terms);
  }

  private static void addTerm(
      List<Expansion.Term> terms, Kernel kernel, Scaling scaling, Matrix centres, Matrix sums) {
    int[] rows =
        IntStream.range(0, sums.rows())
            .filter(row -> Arrays.stream(sums.row(row)).anyMatch(value -> value != 0))
            .toArray();
    if (rows.length > 0) {
      terms.add(new Expansion.Term(kernel, scaling, centres, rows, Dense.rows(sums, rows)));
    }
  }
}
