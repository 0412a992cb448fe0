package org.clmd.kernels;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.Matrix;
import org.clmd.api.Spec;
import org.clmd.api.VectorKernel;

/** A fixed matrix times a scalar kernel. */
record SeparableKernel(Matrix coupling, Kernel kernel) implements VectorKernel {
  SeparableKernel {
    if (coupling.rows() == 0
        || coupling.rows() != coupling.columns()
        || !coupling.isFinite()
        || !isCovariance(coupling)) {
      throw new InvalidInputException(
          "the matrix of a separable kernel must be square, symmetric and positive semidefinite, not "
              + Arrays.deepToString(coupling.toArray()));
    }
  }

  /** Symmetric elimination, after a shift that forgives rounding, meets only positive pivots. */
  private static boolean isCovariance(Matrix matrix) {
    Matrix a = matrix.copy();
    double slack =
        1e-12 * Arrays.stream(a.data()).map(Math::abs).max().orElse(0) + Double.MIN_NORMAL;
    for (int k = 0; k < a.rows(); k++) {
      double pivot = a.get(k, k) + slack;
      for (int i = k + 1; i < a.rows(); i++) {
        if (Math.abs(matrix.get(i, k) - matrix.get(k, i)) > slack) {
          return false;
        }
        for (int j = k + 1; j < a.rows(); j++) {
          a.set(i, j, a.get(i, j) - a.get(i, k) * a.get(k, j) / pivot);
        }
      }
      if (!(pivot > 0)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void value(double[] x, double[] y, Matrix value) {
    requireSize(value.rows());
    double k = kernel.value(x, y);
    for (int i = 0; i < value.data().length; i++) {
      value.data()[i] = k * coupling.data()[i];
    }
  }

  @Override
  public List<Term> terms(int size) {
    requireSize(size);
    return List.of(new Term(coupling.copy(), kernel));
  }

  private void requireSize(int size) {
    if (size != coupling.rows()) {
      throw new InvalidInputException(
          "the control kernel's matrix has "
              + coupling.rows()
              + " rows; give "
              + size
              + " (the drift and each input)");
    }
  }

  @Override
  public Optional<Spec> spec() {
    return Optional.of(Spec.of("separable", coupling.data()));
  }

  @Override
  public List<Kernel> kernels() {
    return List.of(kernel);
  }

  @Override
  public String toString() {
    return Arrays.deepToString(coupling.toArray()) + " times " + kernel;
  }
}
