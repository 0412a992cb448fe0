package org.clmd.kernels.internal;

import java.util.Optional;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.KernelProvider;
import org.clmd.api.Spec;
import org.clmd.kernels.Kernels;

/** Offers each built-in scalar kernel by name. */
public abstract class KernelProviders implements KernelProvider {
  private final String name;
  private final String usage;
  private final String formula;

  private KernelProviders(String name, String usage, String formula) {
    this.name = name;
    this.usage = name + ":" + usage;
    this.formula = formula;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String description() {
    return usage + " is " + formula;
  }

  @Override
  public Optional<Width> width() {
    return Optional.of(new Width(0, 2));
  }

  void require(boolean suitable, double[] parameters) {
    if (!suitable) {
      throw new InvalidInputException(
          "cannot make a kernel of '" + Spec.of(name, parameters) + "'; write " + usage);
    }
  }

  /** Offers {@link Kernels#exponential}. */
  public static final class Exponential extends KernelProviders {
    public Exponential() {
      super("exponential", "RHO", "exp(x.y/RHO)");
    }

    @Override
    public Kernel create(double... p) {
      require(p.length == 1, p);
      return Kernels.exponential(p[0]);
    }
  }

  /** Offers {@link Kernels#gaussian}. */
  public static final class Gaussian extends KernelProviders {
    public Gaussian() {
      super("gaussian", "RHO", "exp(-|x-y|^2/RHO)");
    }

    @Override
    public Kernel create(double... p) {
      require(p.length == 1, p);
      return Kernels.gaussian(p[0]);
    }
  }

  /** Offers {@link Kernels#polynomial}. */
  public static final class Polynomial extends KernelProviders {
    public Polynomial() {
      super("polynomial", "RHO,DEGREE", "(1 + x.y/RHO)^DEGREE, for a whole DEGREE");
    }

    @Override
    public Kernel create(double... p) {
      require(p.length == 2 && p[1] == Math.rint(p[1]), p);
      return Kernels.polynomial(p[0], (int) p[1]);
    }
  }

  /** Offers {@link Kernels#linear}. */
  public static final class Linear extends KernelProviders {
    public Linear() {
      super("linear", "RHO", "x.y/RHO; RHO is 1 if left out");
    }

    @Override
    public Kernel create(double... p) {
      require(p.length <= 1, p);
      return Kernels.linear(p.length == 0 ? 1 : p[0]);
    }
  }

  /** Offers {@link Kernels#matern}. */
  public static final class Matern extends KernelProviders {
    public Matern() {
      super(
          "matern",
          "RHO,NU",
          "the Matern kernel of length sqrt(RHO); NU is 0.5, 1.5 or (if left out) 2.5");
    }

    @Override
    public Kernel create(double... p) {
      require(p.length == 1 || p.length == 2, p);
      return Kernels.matern(p[0], p.length == 1 ? 2.5 : p[1]);
    }
  }
}
