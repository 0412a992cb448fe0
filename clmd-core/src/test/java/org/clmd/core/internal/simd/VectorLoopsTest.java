package org.clmd.core.internal.simd;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.clmd.api.Matrix;
import org.clmd.api.WeightedSamples;
import org.clmd.core.Allocation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class VectorLoopsTest {
  private final Loops loops = new VectorLoops();

  @Test
  void expOverflowsUnderflowsAndKeepsAnyNaN() {
    double infinity = Double.POSITIVE_INFINITY;
    double tagged = Double.longBitsToDouble(0x7ff80000000007a2L);
    double[] a = {0, 710, 1e300, infinity, -750, -1e300, -infinity, Double.NaN, tagged};
    double[] out = new double[loops.pad(a.length)];
    loops.exp(1, Arrays.copyOf(a, out.length), out, out.length);
    assertThat(Arrays.copyOf(out, a.length)).isEqualTo(Arrays.stream(a).map(Math::exp).toArray());
  }

  @Test
  void theCompiledLoopsOfASeriesAndAPowerAllocateNothing() {
    double[] x = new double[64];
    Arrays.fill(x, 1);
    double[][] rows = new double[6][64];
    double[] out = new double[1024];
    Strided in = Strided.rows(new double[1024], 0, 32);
    Strided sum = Strided.rows(out, 0, 32);
    assertThat(Allocation.onceCompiled(() -> loops.addMoments(x, x, rows, 6, 64, out, 0))).isZero();
    assertThat(Allocation.onceCompiled(() -> loops.log(x, out, 64))).isZero();
    assertThat(
            Allocation.onceCompiled(() -> loops.multiplyAdd(11, 8, 3 * loops.lanes(), in, in, sum)))
        .isZero();
  }

  static List<Sweep.Shape> shapes() {
    List<Sweep.Shape> shapes = new ArrayList<>();
    for (int dimension = 1; dimension <= 4; dimension++) {
      for (int channels = 1; channels <= 3; channels++) {
        for (boolean radial : List.of(false, true)) {
          shapes.add(new Sweep.Shape(radial, dimension, channels, false));
          shapes.add(new Sweep.Shape(radial, dimension, channels, true));
        }
      }
    }
    return shapes;
  }

  /** A sweep that C2 leaves boxed gives the right sums, but many times slower. */
  @ParameterizedTest
  @MethodSource("shapes")
  void aCompiledSweepAllocatesNothing(Sweep.Shape shape) {
    int count = 32;
    Matrix points = Matrix.zeros(count, shape.dimension());
    WeightedSamples rows =
        new WeightedSamples(points, Matrix.zeros(count, shape.channels()), new int[] {0, count});
    PointBlock block = new PointBlock(loops, points, count, q -> q);
    double[][] weights = new double[shape.channels()][block.length()];
    double[][] mirror = new double[shape.channels()][block.length()];
    double[] out = new double[PointBlock.CAPACITY];
    Sweep sweep = loops.sweep(shape).orElseThrow();

    assertThat(
            Allocation.onceCompiled(() -> sweep.run(-1, rows, 0, 2, block, weights, mirror, out)))
        .isZero();
  }
}
