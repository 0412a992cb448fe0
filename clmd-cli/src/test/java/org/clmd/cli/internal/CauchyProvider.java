package org.clmd.cli.internal;

import java.util.Optional;
import org.clmd.api.Kernel;
import org.clmd.api.KernelProvider;
import org.clmd.api.Profile;
import org.clmd.api.RadialKernel;
import org.clmd.api.Spec;

/** A user's kernel, 1 / (1 + |x − y|² / ρ). Released models name it, so it must not change. */
public final class CauchyProvider implements KernelProvider {
  private record Cauchy(double rho) implements RadialKernel {
    @Override
    public Profile profile() {
      return Profile.argument().times(1 / rho).plus(1).power(-1);
    }

    @Override
    public Optional<Spec> spec() {
      return Optional.of(Spec.of("cauchy", rho));
    }
  }

  @Override
  public String name() {
    return "cauchy";
  }

  @Override
  public String description() {
    return "cauchy:RHO is 1/(1 + |x-y|^2/RHO)";
  }

  @Override
  public Kernel create(double... parameters) {
    return new Cauchy(parameters[0]);
  }
}
