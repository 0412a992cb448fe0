package org.clmd.api;

/**
 * P points in consecutive groups, each point with C weights: the quadrature nodes of trajectories
 * or windows. It shares its arrays, which must not be changed.
 */
public final class WeightedSamples {
  private final Matrix points;
  private final Matrix weights;
  private final int[] starts;

  /**
   * Groups weighted points.
   *
   * @param points P × n
   * @param weights P × C
   * @param starts G + 1 increasing indices from 0 to P; group g is rows starts[g] to starts[g + 1]
   *     − 1
   * @throws InvalidInputException if the shapes do not agree
   */
  public WeightedSamples(Matrix points, Matrix weights, int[] starts) {
    boolean valid =
        starts.length > 0
            && starts[0] == 0
            && starts[starts.length - 1] == points.rows()
            && weights.rows() == points.rows();
    for (int g = 1; valid && g < starts.length; g++) {
      valid = starts[g] > starts[g - 1];
    }
    if (!valid) {
      throw new InvalidInputException(
          "groups must split the "
              + points.rows()
              + " points in order, with one row of weights for each point");
    }
    this.points = points;
    this.weights = weights;
    this.starts = starts;
  }

  /** Returns the P × n points. */
  public Matrix points() {
    return points;
  }

  /** Returns the P × C weights. */
  public Matrix weights() {
    return weights;
  }

  /** Returns G. */
  public int groupCount() {
    return starts.length - 1;
  }

  /** Returns the first row of group g; {@code start(G)} is P. */
  public int start(int g) {
    return starts[g];
  }

  /** Returns the same groups and weights with other points, P × any number. */
  public WeightedSamples withPoints(Matrix other) {
    return new WeightedSamples(other, weights, starts);
  }

  /** Returns the same groups of points with other weights, P × any number. */
  public WeightedSamples withWeights(Matrix other) {
    return new WeightedSamples(points, other, starts);
  }
}
