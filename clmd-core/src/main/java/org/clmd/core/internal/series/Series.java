package org.clmd.core.internal.series;

import java.util.Optional;
import org.clmd.api.Matrix;
import org.clmd.api.WeightedSamples;
import org.clmd.core.internal.algebra.Dense;

/**
 * A kernel on P points as Σ_α φ_α(x) φ_α(y), with φ_α(x) = scale_α · a(x) · z(x)^α.
 *
 * @param z n × P, within ±1
 * @param amplitudes a at each point
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
record Series(Monomials monomials, Matrix z, double[] amplitudes) {
  /**
   * Expands exp(r x·y). With x = c + u, it is a(x) a(y) exp(r u·u'), where log a = r c·(c / 2 + u).
   */
  static Optional<Series> exponential(
      Form form, Cloud cloud, WeightedSamples samples, int maxSize) {
    double[] c = cloud.centre();
    double r = form.rate();
    double constant = (Math.log(form.coefficients()[0]) + r * Dense.dot(c, c)) / 2;
    double[] slope = Dense.tabulate(c.length, d -> r * c[d]);
    return Pruning.of(
            cloud, Exposure.of(cloud, cloud.exp(constant, slope, r / 2), samples), r, maxSize)
        .map(terms -> new Series(terms, cloud.z(), cloud.exp(constant, slope, 0)));
  }

  /** Expands exp(r ‖x − y‖²), which is a(x) a(y) exp(−2r u·u') with log a = r ‖u‖². */
  static Optional<Series> gaussian(Form form, Cloud cloud, WeightedSamples samples, int maxSize) {
    double r = form.rate();
    double constant = Math.log(form.coefficients()[0]) / 2;
    double[] flat = new double[cloud.reach().length];
    return Pruning.of(cloud, Exposure.of(cloud, cloud.exp(0, flat, 0), samples), -2 * r, maxSize)
        .map(terms -> new Series(terms, cloud.z(), cloud.exp(constant, flat, r)));
  }

  /** Expands Σ c_k (z·z')ᵏ, where z = x / radius, by the multinomial theorem. It has no tail. */
  static Optional<Series> polynomial(Form form, Matrix points, double radius, int maxSize) {
    int n = points.columns();
    double size = 1;
    for (int k = 1; k <= form.degree(); k++) {
      size = size * (n + k) / k;
    }
    if (size > maxSize) {
      return Optional.empty();
    }
    Monomials terms = new Monomials(n);
    addMultinomials(terms, form, n - 1, 0, 0, 1);
    Matrix z = Dense.tabulate(n, points.rows(), (d, p) -> points.get(p, d) / radius);
    return Optional.of(new Series(terms, z, Dense.tabulate(points.rows(), p -> 1)));
  }

  /** Visits the exponents of axis d, given the degree and the multinomial of the later axes. */
  private static void addMultinomials(
      Monomials terms, Form form, int d, int risen, int degree, double multinomial) {
    double[] scales = new double[form.degree() - degree + 1];
    double count = multinomial;
    for (int k = 0; k < scales.length; k++) {
      if (d > 0) {
        addMultinomials(terms, form, d - 1, k == 0 ? risen : d, degree + k, count);
      }
      scales[k] = Math.sqrt(count) * Math.sqrt(form.coefficients()[degree + k]);
      count = count * (degree + k + 1) / (k + 1);
    }
    if (d == 0) {
      terms.add(risen, scales);
    }
  }
}
