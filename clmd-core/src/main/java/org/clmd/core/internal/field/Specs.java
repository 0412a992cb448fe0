package org.clmd.core.internal.field;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.clmd.api.ClmdException;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.api.Quadrature;
import org.clmd.api.VectorKernel;
import org.clmd.core.internal.algebra.Dense;

/**
 * Stores plug-ins as their specs, with a few of their values, the probes. A spec must rebuild a
 * plug-in with those values, both on saving and on loading. Files of release 1.0.0 have no probes.
 */
public final class Specs {
  private static final String PROBES = "probes";
  private static final int POINTS = 6;

  /** How far from one point to the next each probe goes, so that any width shows in some. */
  private static final double[] REACHES = {0, 1.0 / 256, 1.0 / 16, 1};

  /** Uneven, and enough for the widest stencil of a usual rule. */
  private static final double[] TIMES = Dense.tabulate(16, k -> k + k * k / 32.0);

  /** Far above the differences between two machines' elementary functions. */
  private static final double TOLERANCE = 1e-9;

  private Specs() {}

  /** Returns a kernel's spec, and puts into {@code part} its probes among the points. */
  public static String store(Kernel kernel, Matrix points, Archive part) {
    String spec = Archive.spec(kernel.spec(), "kernel");
    part.put(PROBES, probes(kernel, points));
    requireRebuilt("kernel " + spec, part, () -> probes(Plugins.kernel(spec), points));
    return spec;
  }

  /** Rebuilds what {@link #store(Kernel, Matrix, Archive)} stored, given the same points. */
  public static Kernel kernel(String spec, Matrix points, Archive part) {
    Kernel kernel = Plugins.kernel(spec);
    requireUnchanged("kernel " + spec, part, () -> probes(kernel, points));
    return kernel;
  }

  public static void put(Archive archive, String name, Quadrature rule) {
    String spec = Archive.spec(rule.spec(), "quadrature rule");
    archive.put(name, spec);
    archive.in(name).put(PROBES, rule.weights(TIMES.clone()));
    requireRebuilt(
        "quadrature rule " + spec,
        archive.in(name),
        () -> Plugins.quadrature(spec).weights(TIMES.clone()));
  }

  public static Quadrature rule(Archive archive, String name) {
    Quadrature rule = Plugins.quadrature(archive.text(name));
    requireUnchanged(
        "quadrature rule " + archive.text(name),
        archive.in(name),
        () -> rule.weights(TIMES.clone()));
    return rule;
  }

  public static void put(
      Archive archive, String name, VectorKernel kernel, int size, Matrix points) {
    String spec = Archive.spec(kernel.spec(), "control kernel");
    List<String> parts =
        kernel.kernels().stream().map(k -> Archive.spec(k.spec(), "control kernel")).toList();
    archive.put(name, spec);
    archive.put(name + "Parts", parts);
    archive.in(name).put(PROBES, probes(kernel, size, points));
    requireRebuilt(
        "control kernel " + spec + " " + parts,
        archive.in(name),
        () -> probes(rebuild(archive, name), size, points));
  }

  public static VectorKernel vectorKernel(Archive archive, String name, int size, Matrix points) {
    VectorKernel kernel = rebuild(archive, name);
    requireUnchanged(
        "control kernel " + archive.text(name) + " " + archive.texts(name + "Parts"),
        archive.in(name),
        () -> probes(kernel, size, points));
    return kernel;
  }

  private static VectorKernel rebuild(Archive archive, String name) {
    return Plugins.vectorKernel(
        archive.text(name), archive.texts(name + "Parts").stream().map(Plugins::kernel).toList());
  }

  private static double[] probes(Kernel kernel, Matrix points) {
    return probes(points, (x, y) -> new double[] {kernel.value(x, y)});
  }

  private static double[] probes(VectorKernel kernel, int size, Matrix points) {
    return probes(
        points,
        (x, y) -> {
          Matrix value = Matrix.zeros(size, size);
          kernel.value(x, y, value);
          return value.data();
        });
  }

  private static double[] probes(Matrix points, BiFunction<double[], double[], double[]> kernel) {
    double[][] some = Dense.spreadRows(points, POINTS).toArray();
    DoubleStream.Builder values = DoubleStream.builder();
    for (int p = 0; p < some.length; p++) {
      double[] x = some[p];
      double[] next = some[(p + 1) % some.length];
      for (double reach : REACHES) {
        double[] y = Dense.tabulate(x.length, i -> x[i] + reach * (next[i] - x[i]));
        for (double value : kernel.apply(x, y)) {
          values.add(Double.isFinite(value) ? value : 0);
        }
      }
    }
    return values.build().toArray();
  }

  private static void requireRebuilt(String what, Archive part, Supplier<double[]> rebuilt) {
    String refusal = "the " + what + " cannot be stored, since its spec ";
    double[] values;
    try {
      values = rebuilt.get();
    } catch (ClmdException e) {
      throw new InvalidInputException(refusal + "does not rebuild it: " + e.getMessage(), e);
    }
    if (!agree(values, part.numbers(PROBES, -1))) {
      throw new InvalidInputException(
          refusal
              + "rebuilds one with other values; make spec() name its own provider and every parameter");
    }
  }

  private static void requireUnchanged(String what, Archive part, Supplier<double[]> loaded) {
    if (part.has(PROBES) && !agree(loaded.get(), part.numbers(PROBES, -1))) {
      throw new InvalidInputException(
          "the "
              + what
              + " gives other values here than when the model was saved; use the plug-in that fitted it, or fit again");
    }
  }

  private static boolean agree(double[] a, double[] b) {
    // A value that cancels to nearly zero keeps the rounding of the largest.
    double floor = 64 * Math.ulp(Arrays.stream(b).map(Math::abs).max().orElse(0));
    boolean agree = a.length == b.length;
    for (int i = 0; agree && i < a.length; i++) {
      agree = Math.abs(a[i] - b[i]) <= TOLERANCE * Math.abs(b[i]) + floor;
    }
    return agree;
  }
}
