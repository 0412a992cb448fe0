package org.clmd.kernels;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.Matrix;
import org.clmd.api.Spec;
import org.clmd.api.VectorKernel;

/** One scalar kernel for each channel, or one for all. */
record DiagonalKernel(List<Kernel> kernels) implements VectorKernel {
  @Override
  public void value(double[] x, double[] y, Matrix value) {
    Arrays.fill(value.data(), 0);
    for (int c = 0; c < value.rows(); c++) {
      value.set(c, c, entry(c, value.rows()).value(x, y));
    }
  }

  @Override
  public List<Term> terms(int size) {
    Map<Kernel, Term> terms = new LinkedHashMap<>();
    for (int c = 0; c < size; c++) {
      terms
          .computeIfAbsent(entry(c, size), k -> new Term(Matrix.zeros(size, size), k))
          .coupling()
          .set(c, c, 1);
    }
    return List.copyOf(terms.values());
  }

  private Kernel entry(int channel, int size) {
    if (kernels.size() != 1 && kernels.size() != size) {
      throw new InvalidInputException(
          "the control kernel has "
              + kernels.size()
              + " diagonal entries; give one, or "
              + size
              + " (the drift and each input)");
    }
    return kernels.get(kernels.size() == 1 ? 0 : channel);
  }

  @Override
  public Optional<Spec> spec() {
    return Optional.of(Spec.of("diagonal"));
  }

  @Override
  public String toString() {
    return "diagonal " + kernels;
  }
}
