package org.clmd.core.internal.series;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.clmd.api.Profile;
import org.clmd.core.internal.algebra.Dense;

/**
 * A profile as a polynomial times an exponential, (Σ c_k tᵏ) exp(rate · t). A plug-in gets a series
 * by its formula, just as a built-in kernel does.
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
record Form(double[] coefficients, double rate) {
  private static final int MAX_DEGREE = 128;

  /** Stands for any other profile. Like any NaN, it spreads through whatever uses it. */
  private static final Form OTHER = new Form(new double[] {Double.NaN}, Double.NaN);

  /** Reads φ(unit · t). */
  static Form of(Profile profile, double unit) {
    return profile.interpret(new Reader(unit));
  }

  int degree() {
    return coefficients.length - 1;
  }

  /** Returns whether this is a positive multiple of exp(rate · t), with a rate of that sign. */
  boolean isExponential(double sign) {
    return degree() == 0 && coefficients[0] > 0 && sign * rate > 0 && Double.isFinite(rate);
  }

  /** Returns whether this is a polynomial with no negative coefficient. */
  boolean isPolynomial() {
    return rate == 0 && Arrays.stream(coefficients).noneMatch(c -> c < 0);
  }

  private double at(int k) {
    return k >= 0 && k <= degree() ? coefficients[k] : 0;
  }

  private static Form constant(double value) {
    return new Form(new double[] {value}, 0);
  }

  private record Reader(double unit) implements Profile.Interpreter<Form> {
    @Override
    public Form argument() {
      return new Form(new double[] {0, unit}, 0);
    }

    @Override
    public Form affine(Form a, double scale, double shift) {
      Form scaled = product(a, constant(scale));
      return shift == 0 ? scaled : sum(scaled, constant(shift));
    }

    @Override
    public Form sum(Form a, Form b) {
      return a.rate == b.rate
          ? new Form(
              Dense.tabulate(Math.max(a.degree(), b.degree()) + 1, k -> a.at(k) + b.at(k)), a.rate)
          : OTHER;
    }

    @Override
    public Form product(Form a, Form b) {
      if (a.degree() + b.degree() > MAX_DEGREE) {
        return OTHER;
      }
      double[] product = new double[a.degree() + b.degree() + 1];
      for (int i = 0; i <= a.degree(); i++) {
        for (int j = 0; j <= b.degree(); j++) {
          product[i + j] += a.at(i) * b.at(j);
        }
      }
      return new Form(product, a.rate + b.rate);
    }

    @Override
    public Form exp(Form a) {
      return a.rate == 0 && a.degree() <= 1
          ? new Form(new double[] {Math.exp(a.at(0))}, a.at(1))
          : OTHER;
    }

    @Override
    public Form power(Form a, double exponent) {
      if (!(exponent >= 0 && exponent <= MAX_DEGREE && exponent == Math.rint(exponent))) {
        return OTHER;
      }
      Form power = constant(1);
      for (int k = 0; k < exponent; k++) {
        power = product(power, a);
      }
      return power;
    }

    @Override
    public Form map(Form a, DoubleUnaryOperator function) {
      return OTHER;
    }
  }
}
