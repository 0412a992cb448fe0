package org.clmd.api;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A kernel built from others by {@link Kernel#plus}, {@link Kernel#times} and {@link Kernel#on}. It
 * is a {@link DifferentiableKernel} if all its parts are. Backends and exporters walk it with an
 * {@link Interpreter}, as they do a {@link Profile}.
 *
 * @since 1.1.0
 */
public sealed class ComposedKernel implements Kernel {
  /**
   * Gives a composition a meaning. The kernels that it is handed are never composed.
   *
   * @param <T> what a part of the composition becomes
   */
  public interface Interpreter<T> {
    /** Returns k(x, y). */
    T whole(Kernel kernel);

    /** Returns k(x', y'), where x'[i] = x[coordinates[i]] / lengths[i]. */
    T on(Kernel kernel, int[] coordinates, double[] lengths);

    /** Returns scale · a. */
    T scaled(T a, double scale);

    /** Returns a + b. */
    T sum(T a, T b);

    /** Returns a · b. */
    T product(T a, T b);
  }

  private final Formulas.Operation operation;
  private final List<Kernel> parts;

  /** The scale, or the lengths of the coordinates. */
  private final double[] numbers;

  private final int[] coordinates;

  private ComposedKernel(
      Formulas.Operation operation, List<Kernel> parts, double[] numbers, int[] coordinates) {
    this.operation = operation;
    this.parts = parts;
    this.numbers = numbers;
    this.coordinates = coordinates;
  }

  private static Kernel of(
      Formulas.Operation operation, List<Kernel> parts, double[] numbers, int... coordinates) {
    if (!Arrays.stream(numbers).allMatch(v -> v >= Double.MIN_NORMAL && Double.isFinite(v))) {
      throw new InvalidInputException(
          "a kernel's scale and lengths must be positive and finite, not "
              + Arrays.toString(numbers));
    }
    return parts.stream().allMatch(DifferentiableKernel.class::isInstance)
        ? new Differentiable(operation, parts, numbers, coordinates)
        : new ComposedKernel(operation, parts, numbers, coordinates);
  }

  static Kernel sum(Kernel a, Kernel b) {
    return of(Formulas.Operation.SUM, List.of(a, b), new double[0]);
  }

  static Kernel product(Kernel a, Kernel b) {
    return of(Formulas.Operation.PRODUCT, List.of(a, b), new double[0]);
  }

  static Kernel scaled(Kernel a, double scale) {
    return of(Formulas.Operation.SCALED, List.of(a), new double[] {scale});
  }

  static Kernel restricted(Kernel a, int[] coordinates, double[] lengths) {
    if (coordinates.length == 0
        || lengths.length != coordinates.length
        || Arrays.stream(coordinates).anyMatch(i -> i < 0)) {
      throw new InvalidInputException(
          "a kernel needs one or more coordinates, from 0, and a length for each, not "
              + Arrays.toString(coordinates)
              + " and "
              + Arrays.toString(lengths));
    }
    return of(Formulas.Operation.ON, List.of(a), lengths.clone(), coordinates.clone());
  }

  @Override
  public final double value(double[] x, double[] y) {
    Kernel a = parts.get(0);
    return switch (operation) {
      case SUM -> a.value(x, y) + parts.get(1).value(x, y);
      case PRODUCT -> a.value(x, y) * parts.get(1).value(x, y);
      case SCALED -> numbers[0] * a.value(x, y);
      case ON -> a.value(select(x), select(y));
    };
  }

  private double[] select(double[] x) {
    double[] selected = new double[coordinates.length];
    for (int i = 0; i < selected.length; i++) {
      selected[i] = x[coordinate(i, x.length)] / numbers[i];
    }
    return selected;
  }

  private int coordinate(int i, int count) {
    if (coordinates[i] >= count) {
      throw new InvalidInputException(
          "the kernel "
              + this
              + " reads coordinate "
              + (coordinates[i] + 1L)
              + " of only "
              + count);
    }
    return coordinates[i];
  }

  private void differentiate(double[] x, double[] y, double[] gradient) {
    Arrays.fill(gradient, 0);
    switch (operation) {
      case SUM -> {
        addGradient(1, parts.get(0), x, y, gradient);
        addGradient(1, parts.get(1), x, y, gradient);
      }
      case PRODUCT -> {
        addGradient(parts.get(1).value(x, y), parts.get(0), x, y, gradient);
        addGradient(parts.get(0).value(x, y), parts.get(1), x, y, gradient);
      }
      case SCALED -> addGradient(numbers[0], parts.get(0), x, y, gradient);
      case ON -> {
        double[] inner = new double[coordinates.length];
        addGradient(1, parts.get(0), select(x), select(y), inner);
        for (int i = 0; i < inner.length; i++) {
          gradient[coordinates[i]] += inner[i] / numbers[i];
        }
      }
    }
  }

  private static void addGradient(double scale, Kernel part, double[] x, double[] y, double[] sum) {
    double[] gradient = new double[x.length];
    ((DifferentiableKernel) part).gradient(x, y, gradient);
    for (int i = 0; i < x.length; i++) {
      sum[i] += scale * gradient[i];
    }
  }

  /** Walks the composition from the leaves up. Choices of coordinates reach it at the leaves. */
  public final <T> T interpret(Interpreter<T> interpreter) {
    return walk(this, new int[0], new double[0], interpreter);
  }

  /** No coordinates stand for all of them. */
  private static <T> T walk(Kernel kernel, int[] on, double[] lengths, Interpreter<T> in) {
    if (!(kernel instanceof ComposedKernel k)) {
      return on.length == 0 ? in.whole(kernel) : in.on(kernel, on.clone(), lengths.clone());
    }
    Kernel a = k.parts.get(0);
    return switch (k.operation) {
      case SUM -> in.sum(walk(a, on, lengths, in), walk(k.parts.get(1), on, lengths, in));
      case PRODUCT -> in.product(walk(a, on, lengths, in), walk(k.parts.get(1), on, lengths, in));
      case SCALED -> in.scaled(walk(a, on, lengths, in), k.numbers[0]);
      case ON -> {
        int[] chosen = k.coordinates.clone();
        double[] divisors = k.numbers.clone();
        for (int i = 0; on.length > 0 && i < chosen.length; i++) {
          chosen[i] = on[k.coordinate(i, on.length)];
          divisors[i] *= lengths[k.coordinates[i]];
        }
        yield walk(a, chosen, divisors, in);
      }
    };
  }

  @Override
  public final Optional<Spec> spec() {
    return parts.stream().allMatch(part -> part.spec().isPresent())
        ? Optional.of(formula())
        : Optional.empty();
  }

  /** Returns the spec, in which a part that has none is called {@code custom}. */
  private Spec formula() {
    return new Spec(
        operation.key,
        operation == Formulas.Operation.ON
            ? IntStream.range(0, coordinates.length)
                .boxed()
                .flatMap(i -> List.of(coordinates[i] + 1.0, numbers[i]).stream())
                .toList()
            : Arrays.stream(numbers).boxed().toList(),
        parts.stream()
            .map(
                p ->
                    p instanceof ComposedKernel k
                        ? k.formula()
                        : p.spec().orElse(Spec.of("custom")))
            .toList());
  }

  /** Composes the kernels that were built from a formula's parts. */
  static Kernel rebuild(Spec formula, List<Kernel> parts) {
    List<Double> p = formula.parameters();
    return switch (Formulas.Operation.of(formula.name())) {
      case SUM -> sum(parts.get(0), parts.get(1));
      case PRODUCT -> product(parts.get(0), parts.get(1));
      case SCALED -> scaled(parts.get(0), p.get(0));
      case ON ->
          restricted(
              parts.get(0),
              IntStream.range(0, p.size() / 2).map(i -> p.get(2 * i).intValue() - 1).toArray(),
              IntStream.range(0, p.size() / 2).mapToDouble(i -> p.get(2 * i + 1)).toArray());
    };
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof ComposedKernel that
        && operation == that.operation
        && parts.equals(that.parts)
        && Arrays.equals(numbers, that.numbers)
        && Arrays.equals(coordinates, that.coordinates);
  }

  @Override
  public final int hashCode() {
    return Objects.hash(operation, parts, Arrays.hashCode(numbers), Arrays.hashCode(coordinates));
  }

  @Override
  public final String toString() {
    return formula().toString();
  }

  private static final class Differentiable extends ComposedKernel implements DifferentiableKernel {
    Differentiable(
        Formulas.Operation operation, List<Kernel> parts, double[] numbers, int[] coordinates) {
      super(operation, parts, numbers, coordinates);
    }

    @Override
    public void gradient(double[] x, double[] y, double[] gradient) {
      super.differentiate(x, y, gradient);
    }
  }
}
