package org.clmd.core.internal.series;

import java.util.Optional;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;

/**
 * A kernel as Σ_α φ_α(x) φ_α(y), with φ_α(x) = scale_α · a(x) · z(x)^α. With v = x − centre, z is
 * map · v, which is within ±1 on the samples, and log a is constant + slope·v + curvature ‖v‖².
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
record Series(
    Monomials monomials,
    double[] centre,
    Matrix map,
    double constant,
    double[] slope,
    double curvature) {

  /** Expands exp(r x·y), which is a(x) a(y) exp(r v·v') with log a = r c·(c / 2 + v). */
  static Optional<Series> exponential(Form form, Cloud cloud, int maxSize) {
    double[] c = cloud.centre();
    double r = form.rate();
    double constant = (Math.log(form.coefficients()[0]) + r * Dense.dot(c, c)) / 2;
    double[] slope = Dense.tabulate(c.length, i -> r * c[i]);
    return Pruning.of(cloud, r, maxSize)
        .map(terms -> new Series(terms, c, toBox(cloud), constant, slope, 0));
  }

  /** Expands exp(r ‖x − y‖²), which is a(x) a(y) exp(−2r v·v') with log a = r ‖v‖². */
  static Optional<Series> gaussian(Form form, Cloud cloud, int maxSize) {
    double[] c = cloud.centre();
    double constant = Math.log(form.coefficients()[0]) / 2;
    return Pruning.of(cloud, -2 * form.rate(), maxSize)
        .map(
            terms ->
                new Series(terms, c, toBox(cloud), constant, new double[c.length], form.rate()));
  }

  private static Matrix toBox(Cloud cloud) {
    int n = cloud.centre().length;
    return Dense.tabulate(n, n, (d, i) -> cloud.axes().get(d, i) / cloud.reach()[d]);
  }

  /** Expands Σ c_k (z·z')ᵏ, where z = x / radius, by the multinomial theorem. It has no tail. */
  static Optional<Series> polynomial(Form form, int n, double radius, int maxSize) {
    double size = 1;
    for (int k = 1; k <= form.degree(); k++) {
      size = size * (n + k) / k;
    }
    if (size > maxSize) {
      return Optional.empty();
    }
    Monomials terms = new Monomials(n);
    addMultinomials(terms, form, n - 1, 0, 0, 1);
    Matrix map = Dense.tabulate(n, n, (d, i) -> d == i ? 1 / radius : 0);
    return Optional.of(new Series(terms, new double[n], map, 0, new double[n], 0));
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
