package org.clmd.api;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Finds kernels, rules and backends by name, on the class path or the module path, through the
 * thread's context class loader and clmd's own. A provider that fails to load harms no other.
 *
 * <p>Every look-up throws {@link InvalidInputException} for an unknown name, and lists the known
 * ones.
 */
public final class Plugins {
  /**
   * A provider that was found.
   *
   * @param kind {@code kernel}, {@code vector kernel}, {@code quadrature} or {@code backend}
   * @param name its name, or {@code ?} if it failed before giving one
   * @param available whether it works here
   * @param description what it is, or why it does not work
   */
  public record Entry(String kind, String name, boolean available, String description) {}

  private Plugins() {}

  /** Returns the kernel for a {@link Spec} such as {@code gaussian:2}. */
  public static Kernel kernel(String spec) {
    Spec parsed = Spec.parse(spec);
    return kernels().create(parsed.name(), provider -> provider.create(numbers(parsed)));
  }

  /** Returns the vector kernel for a {@link Spec} such as {@code diagonal}, over these kernels. */
  public static VectorKernel vectorKernel(String spec, List<Kernel> kernels) {
    Spec parsed = Spec.parse(spec);
    return vectorKernels()
        .create(parsed.name(), provider -> provider.create(kernels, numbers(parsed)));
  }

  /** Returns the rule for a {@link Spec} such as {@code simpson}. */
  public static Quadrature quadrature(String spec) {
    Spec parsed = Spec.parse(spec);
    return rules().create(parsed.name(), provider -> provider.create(numbers(parsed)));
  }

  /**
   * Returns the backend that the system property {@code clmd.backend} names, or else {@code java}.
   */
  public static LinearAlgebraBackend backend() {
    return backend(System.getProperty("clmd.backend", "java"));
  }

  /** Returns the backend with this name. */
  public static LinearAlgebraBackend backend(String name) {
    return backends().create(name.strip().toLowerCase(Locale.ROOT), BackendProvider::create);
  }

  /** Returns every provider found, with those that failed and why. */
  public static List<Entry> list() {
    return Stream.of(kernels(), vectorKernels(), rules(), backends())
        .flatMap(found -> found.entries().stream())
        .toList();
  }

  private static Discovery<KernelProvider> kernels() {
    return new Discovery<>("kernel", KernelProvider.class);
  }

  private static Discovery<VectorKernelProvider> vectorKernels() {
    return new Discovery<>("vector kernel", VectorKernelProvider.class);
  }

  private static Discovery<QuadratureProvider> rules() {
    return new Discovery<>("quadrature", QuadratureProvider.class);
  }

  private static Discovery<BackendProvider> backends() {
    return new Discovery<>("backend", BackendProvider.class);
  }

  private static double[] numbers(Spec spec) {
    return spec.parameters().stream().mapToDouble(Double::doubleValue).toArray();
  }
}
