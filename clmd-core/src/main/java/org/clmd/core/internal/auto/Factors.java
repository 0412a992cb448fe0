package org.clmd.core.internal.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.field.Archive;

/**
 * Equations in one basis, reduced to a triangular factor for each state.
 *
 * @param count the number of equations
 */
record Factors(List<Matrix> triangles, double count) {
  /** Windows turned into rows at a time, which keeps those rows in the cache. */
  private static final int BATCH = 170;

  static Factors empty(Basis basis) {
    return new Factors(basis.parts.stream().map(part -> part.features().emptyFactor()).toList(), 0);
  }

  static Factors of(Basis basis, List<Window> windows, LinearAlgebraBackend backend) {
    EquationBuilder builder = new EquationBuilder(basis.frame);
    List<Matrix> triangles = new ArrayList<>(empty(basis).triangles);
    double count = 0;
    for (int from = 0; from < windows.size(); from += BATCH) {
      Equations equations =
          builder.build(windows.subList(from, Math.min(windows.size(), from + BATCH)));
      for (int i = 0; i < triangles.size(); i++) {
        triangles.set(i, basis.parts.get(i).features().fold(triangles.get(i), equations, backend));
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

  List<Posterior> solve(Basis basis, LinearAlgebraBackend backend) {
    return IntStream.range(0, triangles.size())
        .mapToObj(i -> basis.parts.get(i).solve(triangles.get(i), count, backend))
        .toList();
  }

  /** Returns one part's relative RMS error on each of two halves when it is fitted to the other. */
  static double heldOutError(
      Basis basis, int index, Factors[] halves, LinearAlgebraBackend backend) {
    Basis.Part part = basis.parts.get(index);
    double error = 0;
    double size = Double.MIN_NORMAL;
    for (int half = 0; half < 2; half++) {
      Matrix tested = part.features().orthonormalise(halves[1 - half].triangles.get(index));
      error +=
          part.solve(halves[half].triangles.get(index), halves[half].count, backend)
              .residual(tested);
      double[] targets = Dense.tabulate(tested.rows(), i -> tested.get(i, tested.columns() - 1));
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
    for (Basis.Part part : basis.parts) {
      int size = part.features().width() + 1;
      triangles.add(archive.matrix(Integer.toString(triangles.size()), size, size));
    }
    return new Factors(triangles, archive.number("count"));
  }
}
