package org.clmd.core.control;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.model.Model;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;

/**
 * The spread of a prediction over 100 plants drawn from a model's doubt. It holds the fit's
 * uncertainty, and not the sensors' noise or future disturbances.
 *
 * @since 1.1.0
 */
public final class Band {
  /**
   * Enough to place a twentieth of the draws on either side, or to see one unstable in a hundred.
   */
  private static final int DRAWS = 100;

  private final Matrix lower;
  private final Matrix upper;
  private final long stopped;

  private Band(List<Matrix> paths, int size, double share) {
    int width = paths.get(0).columns();
    stopped = paths.stream().filter(path -> path.rows() < size).count();
    lower = Dense.tabulate(size, width, (k, i) -> quantile(paths, k, i, (1 - share) / 2));
    upper = Dense.tabulate(size, width, (k, i) -> quantile(paths, k, i, (1 + share) / 2));
  }

  /**
   * Makes the same prediction on each draw, as in {@code Band.of(model, 0.9, plant ->
   * plant.closeLoop(law).predict(x0, times))}. The draws are the same each time.
   *
   * @param share how much of the draws lies within the band, from 0.5 to 0.98
   * @throws InvalidInputException if the model gives no draws, as those of the paper's methods do
   *     not
   */
  public static Band of(Model model, double share, Function<Plant, Prediction> prediction) {
    if (!(share >= 0.5 && share <= 0.98)) {
      throw new InvalidInputException("a band's share must be from 0.5 to 0.98, not " + share);
    }
    List<Plant> draws = draws(model);
    if (draws.isEmpty()) {
      throw new InvalidInputException(
          "this model of the method "
              + model.method()
              + " has no measure of its doubt, so it gives no band; fit with the method auto");
    }
    int size = prediction.apply(model).size();
    int width = model.readings().size();
    Checks.heap(
        (double) DRAWS * size * width, "a band at " + size + " times", "take a longer step");
    return new Band(
        FittedModel.executionOf(model)
            .map(
                draws,
                draw -> {
                  Prediction path = prediction.apply(draw);
                  Matrix rows = Matrix.zeros(path.size(), width);
                  for (int k = 0; k < path.size(); k++) {
                    System.arraycopy(path.reading(k), 0, rows.data(), k * width, width);
                  }
                  return rows;
                }),
        size,
        share);
  }

  static List<Plant> draws(Plant plant) {
    return plant instanceof Model model ? model.draws(DRAWS, 0) : List.of();
  }

  /** A further draw falls below the j-th smallest of N with chance j / (N + 1). */
  private static double quantile(List<Matrix> paths, int k, int i, double share) {
    double[] values =
        paths.stream().mapToDouble(path -> path.get(Math.min(k, path.rows() - 1), i)).toArray();
    Arrays.sort(values);
    double place = Math.max(0, Math.min(values.length - 1, share * (values.length + 1) - 1));
    double below = values[(int) place];
    return below + place % 1 * (values[(int) Math.ceil(place)] - below);
  }

  /** Returns the number of times, which is that of the model's own prediction. */
  public int size() {
    return lower.rows();
  }

  /** Returns the band's lower edge for each of the plant's {@link Plant#readings}, at time k. */
  public double[] lower(int k) {
    return lower.row(k);
  }

  /** Returns its upper edge. */
  public double[] upper(int k) {
    return upper.row(k);
  }

  /** Returns a warning if draws diverged. Each then counts at the last value that it reached. */
  public Optional<String> warning() {
    return stopped == 0
        ? Optional.empty()
        : Optional.of(
            stopped
                + " of "
                + DRAWS
                + " models drawn from the fit's doubt diverge or stop, so the band may be too narrow");
  }
}
