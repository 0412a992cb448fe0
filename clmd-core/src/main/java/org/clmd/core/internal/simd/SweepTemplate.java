package org.clmd.core.internal.simd;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.clmd.core.internal.simd.VectorExp.C1;
import static org.clmd.core.internal.simd.VectorExp.C10;
import static org.clmd.core.internal.simd.VectorExp.C2;
import static org.clmd.core.internal.simd.VectorExp.C3;
import static org.clmd.core.internal.simd.VectorExp.C4;
import static org.clmd.core.internal.simd.VectorExp.C5;
import static org.clmd.core.internal.simd.VectorExp.C6;
import static org.clmd.core.internal.simd.VectorExp.C7;
import static org.clmd.core.internal.simd.VectorExp.C8;
import static org.clmd.core.internal.simd.VectorExp.C9;
import static org.clmd.core.internal.simd.VectorExp.FLOOR;
import static org.clmd.core.internal.simd.VectorExp.LOG2_E;
import static org.clmd.core.internal.simd.VectorExp.ROUNDER;
import static org.clmd.core.internal.simd.VectorLoops.LANES;
import static org.clmd.core.internal.simd.VectorLoops.SPECIES;

import java.io.IOException;
import java.io.InputStream;
import java.lang.constant.ConstantDescs;
import java.lang.invoke.MethodHandles;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import org.clmd.api.Matrix;
import org.clmd.api.WeightedSamples;

/**
 * The fused sweep, written once for all shapes.
 *
 * <p>Each shape gets its own hidden copy of this class, in which the shape is a constant, as in a
 * C++ template. C2 then drops the branches; left in, they make it box every vector, at 20 times the
 * cost.
 */
final class SweepTemplate implements Sweep {
  private static final Map<Shape, Optional<Sweep>> COPIES = new ConcurrentHashMap<>();
  private static final int PRIMING_CALLS = 2500;
  private static final int PRIMING_TURNS = 8;
  private static final Shape SHAPE = shape();
  private static final boolean RADIAL = SHAPE.radial();
  private static final int N = SHAPE.dimension();
  private static final int CHANNELS = SHAPE.channels();
  private static final boolean MIRRORED = SHAPE.mirrored();

  /** Larger shapes would spill out of the registers, and are as well served by separate loops. */
  static Optional<Sweep> specialise(Shape shape) {
    boolean fits = shape.dimension() <= 4 && shape.channels() >= 1 && shape.channels() <= 3;
    return fits ? COPIES.computeIfAbsent(shape, SweepTemplate::define) : Optional.empty();
  }

  private static Optional<Sweep> define(Shape shape) {
    try (InputStream template = SweepTemplate.class.getResourceAsStream("SweepTemplate.class")) {
      if (template == null) {
        throw new IOException("the class loader hides class files");
      }
      Class<?> copy =
          MethodHandles.lookup()
              .defineHiddenClassWithClassData(template.readAllBytes(), shape, true)
              .lookupClass();
      Sweep sweep = (Sweep) copy.getDeclaredConstructor().newInstance();
      prime(sweep, shape);
      return Optional.of(sweep);
    } catch (IOException | ReflectiveOperationException e) {
      System.getLogger("org.clmd").log(System.Logger.Level.INFO, "the fused loop is off: " + e);
      return Optional.empty();
    }
  }

  /**
   * Gets the sweep compiled early. HotSpot waits for 100,000 slow turns of the loop if the calls
   * are few, but only 17,000 if they are many. Calls shorter than these would keep it from
   * unrolling.
   */
  private static void prime(Sweep sweep, Shape shape) {
    Matrix point = Matrix.zeros(1, shape.dimension());
    WeightedSamples row =
        new WeightedSamples(point, Matrix.zeros(1, shape.channels()), new int[] {0, 1});
    PointBlock block = new PointBlock(new VectorLoops(), point, PRIMING_TURNS * LANES, q -> 0);
    double[][] zeros = new double[shape.channels()][block.length()];
    double[] out = new double[shape.channels() * LANES];
    for (int call = 0; call < PRIMING_CALLS; call++) {
      sweep.run(-1, row, 0, 1, block, zeros, zeros, out);
    }
  }

  private static Shape shape() {
    try {
      Shape shape =
          MethodHandles.classData(MethodHandles.lookup(), ConstantDescs.DEFAULT_NAME, Shape.class);
      return shape == null ? new Shape(false, 1, 1, false) : shape;
    } catch (IllegalAccessException e) {
      throw new LinkageError("a class can read its own data", e);
    }
  }

  @Override
  public void run(
      double rate,
      WeightedSamples rows,
      int first,
      int count,
      PointBlock block,
      double[][] weights,
      double[][] mirror,
      double[] out) {
    double[] y0 = block.coordinates[0];
    double[] y1 = block.coordinates[1 % N];
    double[] y2 = block.coordinates[2 % N];
    double[] y3 = block.coordinates[3 % N];
    double[] w0 = weights[0];
    double[] w1 = weights[1 % CHANNELS];
    double[] w2 = weights[2 % CHANNELS];
    double[] m0 = MIRRORED ? mirror[0] : w0;
    double[] m1 = MIRRORED ? mirror[1 % CHANNELS] : w0;
    double[] m2 = MIRRORED ? mirror[2 % CHANNELS] : w0;
    double scale = RADIAL ? 1 : rate * LOG2_E;
    long farthest = Double.doubleToRawLongBits(FLOOR / (rate * LOG2_E));
    double[] x = rows.points().data();
    double[] own = rows.weights().data();
    for (int p = first; p < first + count; p++) {
      DoubleVector x0 = broadcast(SPECIES, scale * x[p * N]);
      DoubleVector x1 = broadcast(SPECIES, scale * x[p * N + 1 % N]);
      DoubleVector x2 = broadcast(SPECIES, scale * x[p * N + 2 % N]);
      DoubleVector x3 = broadcast(SPECIES, scale * x[p * N + 3 % N]);
      DoubleVector own0 = broadcast(SPECIES, own[p * CHANNELS]);
      DoubleVector own1 = broadcast(SPECIES, own[p * CHANNELS + 1 % CHANNELS]);
      DoubleVector own2 = broadcast(SPECIES, own[p * CHANNELS + 2 % CHANNELS]);
      DoubleVector sum0 = broadcast(SPECIES, 0);
      DoubleVector sum1 = sum0;
      DoubleVector sum2 = sum0;
      for (int q = 0; q < y0.length; q += LANES) {
        DoubleVector y = RADIAL ? x0.sub(fromArray(SPECIES, y0, q)) : fromArray(SPECIES, y0, q);
        DoubleVector t = y.mul(RADIAL ? y : x0);
        if (N > 1) {
          y = RADIAL ? x1.sub(fromArray(SPECIES, y1, q)) : fromArray(SPECIES, y1, q);
          t = y.fma(RADIAL ? y : x1, t);
        }
        if (N > 2) {
          y = RADIAL ? x2.sub(fromArray(SPECIES, y2, q)) : fromArray(SPECIES, y2, q);
          t = y.fma(RADIAL ? y : x2, t);
        }
        if (N > 3) {
          y = RADIAL ? x3.sub(fromArray(SPECIES, y3, q)) : fromArray(SPECIES, y3, q);
          t = y.fma(RADIAL ? y : x3, t);
        }
        if (RADIAL) {
          // Non-negative doubles order as their bits do, and the integer minimum is one
          // instruction.
          t =
              t.reinterpretAsLongs()
                  .min(farthest)
                  .reinterpretAsDoubles()
                  .mul(broadcast(SPECIES, rate * LOG2_E));
        }
        // VectorExp.loop, written out because a call would box its vectors.
        DoubleVector whole = t.add(ROUNDER);
        DoubleVector power =
            whole.reinterpretAsLongs().lanewise(VectorOperators.LSHL, 52).reinterpretAsDoubles();
        DoubleVector r = t.sub(whole.sub(ROUNDER));
        DoubleVector k =
            r.fma(C10, C9)
                .fma(r, broadcast(SPECIES, C8))
                .fma(r, broadcast(SPECIES, C7))
                .fma(r, broadcast(SPECIES, C6))
                .fma(r, broadcast(SPECIES, C5))
                .fma(r, broadcast(SPECIES, C4))
                .fma(r, broadcast(SPECIES, C3))
                .fma(r, broadcast(SPECIES, C2))
                .fma(r, broadcast(SPECIES, C1))
                .fma(r.mul(power), power);
        sum0 = k.fma(fromArray(SPECIES, w0, q), sum0);
        if (CHANNELS > 1) {
          sum1 = k.fma(fromArray(SPECIES, w1, q), sum1);
        }
        if (CHANNELS > 2) {
          sum2 = k.fma(fromArray(SPECIES, w2, q), sum2);
        }
        if (MIRRORED) {
          // All loads come before the stores, which might alias them.
          DoubleVector leading = k.fma(own0, fromArray(SPECIES, m0, q));
          DoubleVector second = CHANNELS > 1 ? k.fma(own1, fromArray(SPECIES, m1, q)) : k;
          if (CHANNELS > 2) {
            k.fma(own2, fromArray(SPECIES, m2, q)).intoArray(m2, q);
          }
          if (CHANNELS > 1) {
            second.intoArray(m1, q);
          }
          leading.intoArray(m0, q);
        }
      }
      int at = (p - first) * CHANNELS * LANES;
      sum0.intoArray(out, at);
      if (CHANNELS > 1) {
        sum1.intoArray(out, at + LANES);
      }
      if (CHANNELS > 2) {
        sum2.intoArray(out, at + 2 * LANES);
      }
    }
  }
}
