package org.clmd.core.internal.refine;

import java.util.Arrays;
import org.clmd.core.internal.basis.Structure;
import org.clmd.core.internal.simd.Loops;
import org.clmd.core.internal.simd.SimdChoice;
import org.clmd.core.internal.simd.Strided;

/**
 * Small matrices as flat arrays whose rows are padded to whole vectors, so that each product runs
 * on the backend's SIMD loop.
 *
 * @param stride the length of every row
 */
record Tiles(int stride) {
  private static final Loops LOOPS = SimdChoice.CURRENT.loops();

  static Tiles of(Structure structure) {
    return new Tiles(LOOPS.pad(Math.max(structure.order(), structure.outputs())));
  }

  double[] zeros(int rows) {
    return new double[rows * stride];
  }

  Strided view(double[] tile) {
    return Strided.rows(tile, 0, stride);
  }

  /** Adds a · b to c, for a of rows × inner. */
  void addProduct(int rows, int inner, Strided a, Strided b, Strided c) {
    LOOPS.multiplyAdd(rows, inner, stride, a, b, c);
  }

  void addProduct(int rows, int inner, Strided a, double[] b, double[] c) {
    addProduct(rows, inner, a, view(b), view(c));
  }

  void setProduct(int rows, int inner, Strided a, double[] b, double[] c) {
    Arrays.fill(c, 0);
    addProduct(rows, inner, a, b, c);
  }

  void setIdentity(int rows, double[] tile) {
    Arrays.fill(tile, 0);
    for (int i = 0; i < rows; i++) {
      tile[i * stride + i] = 1;
    }
  }
}
