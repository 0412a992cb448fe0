package org.clmd.api;

import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.regex.Pattern;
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

  private static final Pattern AUTO = Pattern.compile("([:,])\\s*auto\\b");

  /** Holds the place of a width through parsing; no kernel takes such a number. */
  private static final double OPEN = -Double.MAX_VALUE;

  private Plugins() {}

  /** Returns the kernel for a {@link Spec} such as {@code gaussian:2}, or for a formula of them. */
  public static Kernel kernel(String spec) {
    return kernel(kernels(), Spec.parse(spec), (provider, part) -> numbers(part));
  }

  /**
   * Returns the kernels of every width for a spec in which {@code auto} stands for the width, such
   * as {@code matern:auto,1.5}. The function takes ρ, a squared distance.
   *
   * @throws InvalidInputException unless {@code auto} stands where {@link KernelProvider#width}
   *     says
   * @since 1.1.0
   */
  public static DoubleFunction<Kernel> kernelFamily(String spec) {
    String marked = AUTO.matcher(spec).replaceAll("$1" + OPEN);
    if (marked.equals(spec)) {
      throw new InvalidInputException(
          "'" + spec + "' leaves no width to tune; write auto for it, as in gaussian:auto");
    }
    Spec parsed = Spec.parse(marked);
    Discovery<KernelProvider> found = kernels();
    DoubleFunction<Kernel> family =
        rho -> kernel(found, parsed, (provider, part) -> withWidth(provider, numbers(part), rho));
    // A bad spec is refused now, and not in the middle of a fit.
    var unused = family.apply(1);
    return family;
  }

  private static double[] withWidth(KernelProvider provider, double[] numbers, double rho) {
    for (int i = 0; i < numbers.length; i++) {
      if (numbers[i] == OPEN) {
        KernelProvider.Width width = provider.width().orElse(null);
        if (width == null || width.index() != i) {
          throw new InvalidInputException(
              "the kernel '"
                  + provider.name()
                  + "' does not say that its parameter "
                  + (i + 1)
                  + " is a width, so it cannot be auto; give a number");
        }
        numbers[i] = Math.pow(rho, width.power() / 2);
      }
    }
    return numbers;
  }

  private static Kernel kernel(
      Discovery<KernelProvider> found,
      Spec spec,
      BiFunction<KernelProvider, Spec, double[]> parameters) {
    return spec.parts().isEmpty()
        ? found.create(spec.name(), provider -> provider.create(parameters.apply(provider, spec)))
        : ComposedKernel.rebuild(
            spec, spec.parts().stream().map(part -> kernel(found, part, parameters)).toList());
  }

  /** Returns the vector kernel for a {@link Spec} such as {@code diagonal}, over these kernels. */
  public static VectorKernel vectorKernel(String spec, List<Kernel> kernels) {
    Spec parsed = single(spec);
    return vectorKernels()
        .create(parsed.name(), provider -> provider.create(kernels, numbers(parsed)));
  }

  /** Returns the rule for a {@link Spec} such as {@code simpson}. */
  public static Quadrature quadrature(String spec) {
    Spec parsed = single(spec);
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

  private static Spec single(String text) {
    Spec spec = Spec.parse(text);
    if (!spec.parts().isEmpty()) {
      throw new InvalidInputException(
          "'" + text + "' is a formula, and only scalar kernels compose");
    }
    return spec;
  }

  private static double[] numbers(Spec spec) {
    return spec.parameters().stream().mapToDouble(Double::doubleValue).toArray();
  }
}
