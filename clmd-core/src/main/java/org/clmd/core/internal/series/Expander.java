package org.clmd.core.internal.series;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import org.clmd.api.DotProductKernel;
import org.clmd.api.Kernel;
import org.clmd.api.Matrix;
import org.clmd.api.Profile;
import org.clmd.api.RadialKernel;
import org.clmd.api.WeightedSamples;
import org.clmd.core.internal.algebra.Checks;

/** What expands one kernel into a series. */
@FunctionalInterface
interface Expander {
  /** Returns a series that is good for these samples, unless it has more than so many terms. */
  Optional<Series> expand(WeightedSamples samples, int maxTerms);

  /** Returns a kernel's expander, if it has a series at all. */
  static Optional<Expander> of(Kernel kernel, Function<Matrix, Cloud> clouds) {
    if (kernel instanceof RadialKernel radial) {
      Form form = Form.of(radial.profile(), 1);
      if (form.isExponential(-1)) {
        return Optional.of((s, most) -> Series.gaussian(form, clouds.apply(s.points()), s, most));
      }
    } else if (kernel instanceof DotProductKernel dot) {
      Form form = Form.of(dot.profile(), 1);
      if (form.isExponential(1)) {
        return Optional.of(
            (s, most) -> Series.exponential(form, clouds.apply(s.points()), s, most));
      }
      if (form.isPolynomial()) {
        return Optional.of((s, most) -> polynomial(dot.profile(), s.points(), most));
      }
    }
    return Optional.empty();
  }

  /** In units of the data's own size, a coefficient overflows only where the kernel nearly does. */
  private static Optional<Series> polynomial(Profile profile, Matrix points, int maxTerms) {
    double radius =
        Arrays.stream(points.data()).map(Math::abs).reduce(Double.MIN_NORMAL, Math::max);
    Form form = Form.of(profile, radius * radius);
    return form.isPolynomial() && Checks.finite(form.coefficients())
        ? Series.polynomial(form, points, radius, maxTerms)
        : Optional.empty();
  }
}
