package org.clmd.core.internal.basis;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A product of up to three coordinates.
 *
 * @param factors their indices in increasing order; none for the constant
 */
public record Monomial(List<Integer> factors) implements Block {
  public static final int MAX_DEGREE = 3;
  public static final Monomial ONE = new Monomial(List.of());

  public static Monomial of(int... factors) {
    return new Monomial(Arrays.stream(factors).sorted().boxed().toList());
  }

  /** Returns all of exactly this degree in the given coordinates. */
  public static List<Monomial> all(int[] coordinates, int degree) {
    return degree == 0
        ? List.of(ONE)
        : all(coordinates, degree - 1).stream()
            .flatMap(lower -> Arrays.stream(coordinates).mapToObj(lower::times))
            .distinct()
            .toList();
  }

  public Monomial times(int coordinate) {
    return new Monomial(Stream.concat(factors.stream(), Stream.of(coordinate)).sorted().toList());
  }

  public int degree() {
    return factors.size();
  }

  @Override
  public int width() {
    return 1;
  }

  @Override
  public double[] evaluate(double[] w) {
    return new double[] {factors.stream().mapToDouble(k -> w[k]).reduce(1, (a, b) -> a * b)};
  }
}
