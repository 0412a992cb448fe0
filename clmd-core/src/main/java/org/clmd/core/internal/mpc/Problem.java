package org.clmd.core.internal.mpc;

import org.clmd.core.model.Plant;

/**
 * What a {@link Planner} solves, in its coordinates. Runs share one, and none changes it.
 *
 * @param knots the coordinates of [x, u]
 * @param q the readings' weights, which sum to 1 together with r
 * @param limits the inputs' hard bounds
 * @param bounds the readings' soft bounds
 * @param caution the weight of the squared distance from the data
 * @param fastest the size of the plant's fastest eigenvalue at the target
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record Problem(
    Plant plant,
    Coordinates knots,
    Coordinates readings,
    double period,
    int horizon,
    double[] q,
    double[] r,
    Box limits,
    Box bounds,
    double caution,
    double fastest) {

  /** Returns the plant in these coordinates, for one run. */
  public ScaledPlant scaledPlant() {
    return new ScaledPlant(plant, knots, readings);
  }
}
