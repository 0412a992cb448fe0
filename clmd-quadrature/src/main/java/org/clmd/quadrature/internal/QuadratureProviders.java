package org.clmd.quadrature.internal;

import org.clmd.api.InvalidInputException;
import org.clmd.api.Quadrature;
import org.clmd.api.QuadratureProvider;
import org.clmd.api.Spec;
import org.clmd.quadrature.Quadratures;

/** Offers each built-in rule by name. */
public abstract class QuadratureProviders implements QuadratureProvider {
  private final String name;
  private final String description;

  private QuadratureProviders(String name, String description) {
    this.name = name;
    this.description = description;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String description() {
    return description;
  }

  void require(boolean suitable, double[] parameters) {
    if (!suitable) {
      throw new InvalidInputException(
          "cannot make a rule of '" + Spec.of(name, parameters) + "': " + description);
    }
  }

  /** Offers {@link Quadratures#trapezoid}. */
  public static final class Trapezoid extends QuadratureProviders {
    public Trapezoid() {
      super("trapezoid", "order 2; takes no parameter");
    }

    @Override
    public Quadrature create(double... p) {
      require(p.length == 0, p);
      return Quadratures.trapezoid();
    }
  }

  /** Offers {@link Quadratures#simpson}. */
  public static final class Simpson extends QuadratureProviders {
    public Simpson() {
      super("simpson", "order 4; takes no parameter");
    }

    @Override
    public Quadrature create(double... p) {
      require(p.length == 0, p);
      return Quadratures.simpson();
    }
  }

  /** Offers {@link Quadratures#lagrange}. */
  public static final class Lagrange extends QuadratureProviders {
    public Lagrange() {
      super("lagrange", "lagrange:POINTS has order POINTS, a whole number that is 8 if left out");
    }

    @Override
    public Quadrature create(double... p) {
      require(p.length == 0 || (p.length == 1 && p[0] == Math.rint(p[0])), p);
      return Quadratures.lagrange(p.length == 0 ? 8 : (int) p[0]);
    }
  }
}
