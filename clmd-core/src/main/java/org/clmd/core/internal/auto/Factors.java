package org.clmd.core.internal.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.basis.Posterior;
import org.clmd.core.internal.basis.Structure;
import org.clmd.core.internal.basis.Window;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.integrate.EquationBuilder;
import org.clmd.core.internal.integrate.Equations;
import org.clmd.core.internal.refine.Pass;
import org.clmd.core.internal.refine.Span;

/**
 * Equations in one basis, reduced to triangular factors: one for each learned state's integral
 * equations, or one for all the parameters of a refined model.
 *
 * @param count the number of equations
 */
record Factors(List<Matrix> triangles, double count) {
  /** Windows turned into rows at a time, which keeps those rows in the cache. */
  private static final int BATCH = 170;

  private static IntStream sizes(Basis basis) {
    Structure structure = basis.structure();
    return basis.refinement.isPresent()
        ? IntStream.of(structure.width() + 1)
        : Arrays.stream(basis.frame().unknown())
            .map(state -> structure.equations().get(state).width() + 1);
  }

  static Factors empty(Basis basis) {
    return new Factors(sizes(basis).mapToObj(size -> Matrix.zeros(size, size)).toList(), 0);
  }

  static Factors of(Basis basis, List<Window> windows, LinearAlgebraBackend backend) {
    if (basis.refinement.isPresent()) {
      Pass pass =
          Pass.of(
              basis.refinement.get().anchor().estimate(),
              windows.stream().map(Span::of).toList(),
              backend);
      return new Factors(List.of(pass.factor()), pass.count());
    }
    EquationBuilder builder = new EquationBuilder(basis.frame());
    int[] unknown = basis.frame().unknown();
    List<Matrix> triangles = new ArrayList<>(empty(basis).triangles);
    double count = 0;
    for (int from = 0; from < windows.size(); from += BATCH) {
      Equations equations =
          builder.build(windows.subList(from, Math.min(windows.size(), from + BATCH)));
      for (int i = 0; i < unknown.length; i++) {
        triangles.set(
            i,
            equations.fold(
                triangles.get(i),
                unknown[i],
                basis.structure().equations().get(unknown[i]),
                backend));
      }
      count += equations.count();
    }
    return new Factors(triangles, count);
  }

  Factors merge(Factors other, LinearAlgebraBackend backend) {
    if (count == 0 || other.count == 0) {
      return count == 0 ? other : this;
    }
    return new Factors(
        IntStream.range(0, triangles.size())
            .mapToObj(i -> backend.updateQr(triangles.get(i), other.triangles.get(i)))
            .toList(),
        count + other.count);
  }

  /**
   * Returns the factor of the integral equations of the i-th learned state, in the orthonormal
   * basis.
   */
  Matrix orthonormal(Basis basis, int i) {
    Matrix factor = triangles.get(i).copy();
    basis.structure().equations().get(basis.frame().unknown()[i]).orthonormalise(factor, 0);
    return factor;
  }

  /** Solves those equations. */
  Posterior solve(Basis basis, int i, LinearAlgebraBackend backend) {
    int state = basis.frame().unknown()[i];
    Structure structure = basis.structure();
    return new Posterior(
        orthonormal(basis, i),
        count,
        Arrays.copyOfRange(
            basis.estimate.precision(), structure.column(state), structure.column(state + 1)),
        backend);
  }

  /** Returns their relative RMS error on each of two halves when they are fitted to the other. */
  static double heldOutError(Basis basis, int i, Factors[] halves, LinearAlgebraBackend backend) {
    double error = 0;
    double size = Double.MIN_NORMAL;
    for (int half = 0; half < 2; half++) {
      Matrix tested = halves[1 - half].orthonormal(basis, i);
      error += halves[half].solve(basis, i, backend).residual(tested);
      double[] targets =
          Dense.tabulate(tested.rows(), row -> tested.get(row, tested.columns() - 1));
      size += Dense.dot(targets, targets);
    }
    return Math.sqrt(error / size);
  }

  void write(Archive archive) {
    archive.put("count", count);
    for (int i = 0; i < triangles.size(); i++) {
      archive.put(Integer.toString(i), triangles.get(i));
    }
  }

  static Factors read(Archive archive, Basis basis) {
    List<Matrix> triangles = new ArrayList<>();
    sizes(basis)
        .forEach(
            size -> triangles.add(archive.matrix(Integer.toString(triangles.size()), size, size)));
    return new Factors(triangles, archive.number("count"));
  }
}
