package org.clmd.core.internal.mpc;

import java.util.Optional;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Linear;

/**
 * What follows the horizon: the LQR of the plant's linearisation at the target.
 *
 * @param cost P, so that all later periods cost zᵀ P z from a last knot z
 * @param gain K, m × (n + m), of the law u = K z that has that cost
 */
public record Tail(Matrix cost, Matrix gain) {
  /** The plant across one period at the target: z' = A z + B u, where a knot costs zᵀ Q z. */
  public record Linearised(Matrix a, Matrix b, Matrix q) {}

  /** Returns a tail that costs nothing. */
  public static Tail none(int n, int m) {
    return new Tail(Matrix.zeros(n + m, n + m), Matrix.zeros(m, n + m));
  }

  /** Returns the linearisation, whose Q leaves out the inputs' own weights, if it is finite. */
  public static Optional<Linearised> linearise(Problem problem) {
    ScaledPlant plant = problem.scaledPlant();
    int n = plant.n;
    int size = n + plant.m;
    Tangent tangent = new Tangent(plant);
    double[] switches = new Transit(n, problem.plant().delays(), problem.period()).planned.rest;
    HeldFlow flow = new HeldFlow(plant, problem.fastest());
    if (!tangent.update(flow, new double[size], new double[plant.m], switches, problem.period())) {
      return Optional.empty();
    }
    Matrix both = Matrix.of(tangent.next).transpose();
    return Optional.of(
        new Linearised(
            Dense.columns(both, 0, size),
            Dense.columns(both, size, both.columns()),
            Linear.congruence(
                Matrix.of(tangent.readings).transpose(), Linear.diagonal(problem.q()))));
  }
}
