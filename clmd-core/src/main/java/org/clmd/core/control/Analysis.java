package org.clmd.core.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.FarthestPoints;
import org.clmd.core.internal.algebra.Lazy;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.model.ClosedLoop;
import org.clmd.core.model.Coverage;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Integration;
import org.clmd.core.model.Model;
import org.clmd.core.model.Prediction;

/** A feedback law's equilibria inside the region that the data cover, and what they attract. */
public final class Analysis {
  private static final int SAMPLES = 200;

  // Distances, in half ranges of the data.
  private static final double SAME = 2e-3;
  private static final double ARRIVED = 0.02;

  /** A sample is followed in legs of a few time constants each. */
  private static final int LEGS = 8;

  private static final double TIME_CONSTANTS_PER_LEG = 4;
  private static final Integration INTEGRATION =
      Integration.defaults().tolerance(1e-6).bound(10).maxEvaluations(10_000);

  private final ClosedLoop loop;
  private final double[] scales;
  private final List<double[]> samples;
  private final List<Equilibrium> equilibria = new ArrayList<>();
  private final Lazy<List<Optional<Equilibrium>>> destinations;

  private Analysis(ClosedLoop loop) {
    this.loop = loop;
    Coverage coverage = loop.plant().coverage();
    scales = coverage.scales();
    Matrix all = Matrix.of(coverage.samples());
    Scaling scaling =
        new Scaling(
            Scaling.standardising(all).offset(), Arrays.stream(scales).map(s -> 1 / s).toArray());
    samples =
        Arrays.stream(FarthestPoints.of(scaling.apply(all), SAMPLES).rows())
            .mapToObj(all::row)
            .toList();
    for (Optional<Equilibrium> found :
        Execution.parallel().map(samples, new EquilibriumSearch(loop)::from)) {
      found
          .filter(e -> equilibria.stream().noneMatch(known -> near(known, e.state(), SAME)))
          .ifPresent(equilibria::add);
    }
    equilibria.sort(Comparator.comparing(Equilibrium::state, Arrays::compare));
    destinations = new Lazy<>(() -> Execution.parallel().map(samples, this::follow));
  }

  /**
   * Searches for equilibria by Newton's method from 200 states spread over the model's data.
   *
   * @throws InvalidInputException if the law has the wrong size
   */
  public static Analysis of(Model model, Feedback feedback) {
    return new Analysis(model.closeLoop(feedback));
  }

  /** Returns the equilibria, in order of their coordinates. */
  public List<Equilibrium> equilibria() {
    return List.copyOf(equilibria);
  }

  /** Returns the states, one in each row, that sample the regions of attraction. */
  public double[][] samples() {
    return samples.stream().map(double[]::clone).toArray(double[][]::new);
  }

  /**
   * Returns the samples from which the loop comes to rest at this equilibrium: its sampled region
   * of attraction.
   */
  public double[][] attractedTo(Equilibrium equilibrium) {
    return IntStream.range(0, samples.size())
        .filter(i -> destinations.get().get(i).equals(Optional.of(equilibrium)))
        .mapToObj(i -> samples.get(i).clone())
        .toArray(double[][]::new);
  }

  private Optional<Equilibrium> follow(double[] start) {
    List<Equilibrium> stable = equilibria.stream().filter(Equilibrium::stable).toList();
    double leg =
        stable.stream()
            .mapToDouble(
                e ->
                    TIME_CONSTANTS_PER_LEG
                        / Math.max(-e.eigenvalues().get(0).re(), e.fastestRate() / 100))
            .max()
            .orElse(0);
    double[] x = start;
    for (int i = 0; i < LEGS && leg > 0; i++) {
      Prediction path = loop.predict(x, new double[] {0, leg / 2, leg}, INTEGRATION);
      if (path.status() != Prediction.Status.COMPLETE) {
        break;
      }
      // Two looks, so that a path passing by is not taken for one that has arrived.
      Optional<Equilibrium> rest =
          stable.stream()
              .filter(e -> near(e, path.state(1), 5 * ARRIVED) && near(e, path.state(2), ARRIVED))
              .findFirst();
      if (rest.isPresent()) {
        return rest;
      }
      x = path.finalState();
    }
    return Optional.empty();
  }

  private boolean near(Equilibrium equilibrium, double[] x, double distance) {
    double[] state = equilibrium.state();
    return IntStream.range(0, x.length)
        .allMatch(i -> Math.abs(x[i] - state[i]) <= distance * scales[i]);
  }
}
