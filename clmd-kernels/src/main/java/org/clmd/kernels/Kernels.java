package org.clmd.kernels;

import java.util.Optional;
import org.clmd.api.DotProductKernel;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.Profile;
import org.clmd.api.RadialKernel;
import org.clmd.api.Spec;
import org.jspecify.annotations.Nullable;

/**
 * The built-in scalar kernels. Each takes a width ρ, and throws {@link InvalidInputException}
 * unless it is positive and finite.
 */
public final class Kernels {
  private static final int MAX_DEGREE = 64;

  private Kernels() {}

  /** Returns exp(x·y / ρ), the paper's kernel; {@code exponential:ρ}. */
  public static DotProductKernel exponential(double rho) {
    return new Dot(Spec.of("exponential", rho), scaled("exponential", rho).exp());
  }

  /** Returns exp(−‖x − y‖² / ρ); {@code gaussian:ρ}. */
  public static RadialKernel gaussian(double rho) {
    return new Radial(Spec.of("gaussian", rho), scaled("gaussian", rho).times(-1).exp());
  }

  /** Returns (1 + x·y / ρ)^degree, for a degree from 1 to 64; {@code polynomial:ρ,degree}. */
  public static DotProductKernel polynomial(double rho, int degree) {
    if (degree < 1 || degree > MAX_DEGREE) {
      throw new InvalidInputException(
          "the degree of the polynomial kernel must be from 1 to "
              + MAX_DEGREE
              + ", not "
              + degree);
    }
    return new Dot(
        Spec.of("polynomial", rho, degree), scaled("polynomial", rho).plus(1).power(degree));
  }

  /** Returns x·y / ρ; {@code linear:ρ}. */
  public static DotProductKernel linear(double rho) {
    return new Dot(Spec.of("linear", rho), scaled("linear", rho));
  }

  /**
   * Returns the Matérn kernel of length √ρ and smoothness ν = 0.5, 1.5 or 2.5; {@code matern:ρ,ν}.
   */
  public static RadialKernel matern(double rho, double nu) {
    if (nu != 0.5 && nu != 1.5 && nu != 2.5) {
      throw new InvalidInputException(
          "the smoothness of the matern kernel must be 0.5, 1.5 or 2.5, not " + nu);
    }
    Profile square = scaled("matern", rho).times(2 * nu);
    Profile distance = square.sqrt();
    Profile profile = distance.times(-1).exp();
    if (nu == 1.5) {
      profile = profile.times(distance.plus(1));
    } else if (nu == 2.5) {
      profile = profile.times(distance.plus(square.times(1.0 / 3).plus(1)));
    }
    return new Radial(Spec.of("matern", rho, nu), profile);
  }

  private static Profile scaled(String name, double rho) {
    if (!(rho >= Double.MIN_NORMAL)) {
      throw new InvalidInputException(
          "the width of the " + name + " kernel must be positive, not " + rho);
    }
    return Profile.argument().times(1 / rho);
  }

  /** A kernel that is wholly described by its spec. */
  private abstract static class BuiltIn implements Kernel {
    private final Spec spec;
    final Profile profile;

    BuiltIn(Spec spec, Profile profile) {
      this.spec = spec;
      this.profile = profile;
    }

    @Override
    public Optional<Spec> spec() {
      return Optional.of(spec);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof BuiltIn that && spec.equals(that.spec);
    }

    @Override
    public int hashCode() {
      return spec.hashCode();
    }

    @Override
    public String toString() {
      return spec.toString();
    }
  }

  private static final class Dot extends BuiltIn implements DotProductKernel {
    Dot(Spec spec, Profile profile) {
      super(spec, profile);
    }

    @Override
    public Profile profile() {
      return profile;
    }
  }

  private static final class Radial extends BuiltIn implements RadialKernel {
    Radial(Spec spec, Profile profile) {
      super(spec, profile);
    }

    @Override
    public Profile profile() {
      return profile;
    }
  }
}
