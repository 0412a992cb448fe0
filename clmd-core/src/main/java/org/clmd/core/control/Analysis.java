package org.clmd.core.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.FarthestPoints;
import org.clmd.core.internal.algebra.Lazy;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.model.Controller;
import org.clmd.core.model.Coverage;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Integration;
import org.clmd.core.model.KnownPlant;
import org.clmd.core.model.Model;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;
import org.clmd.core.model.StateSpaceController;

/** A loop's equilibria inside the region that the data cover, and what they attract. */
public final class Analysis {
  private static final int SAMPLES = 200;
  private static final int FEWEST_SAMPLES = 10;

  /** Samples times hidden states. Each Newton step costs the cube of the order. */
  private static final int HIDDEN_BUDGET = 800;

  /** Samples times the periods or dead times in one leg, which keeps the runs to seconds. */
  private static final double SPAN_BUDGET = 5e5;

  /** How far the samples reach in a plant that states no range: past half a turn in radians. */
  private static final double UNSIZED_REACH = 4;

  // Distances, in half ranges of the data.
  private static final double SAME = 2e-3;
  private static final double ARRIVED = 0.02;
  private static final double MARGIN = 0.1;

  /** A sample is followed for up to this many legs of a few time constants each. */
  private static final int LEGS = 8;

  private static final double TIME_CONSTANTS_PER_LEG = 4;
  private static final int EVALUATIONS_PER_LEG = 10_000;

  private record Seed(Matrix state, Matrix input) {}

  private final Sizes sizes;
  private final StateSpaceController controller;
  private final List<Seed> samples;
  private final List<Equilibrium> equilibria;
  private final double leg;
  private final Lazy<List<Optional<Equilibrium>>> destinations;

  private Analysis(Plant plant, StateSpaceController controller, Execution execution) {
    this.controller = controller;
    sizes = new Sizes(plant);
    List<Seed> seeds = seeds();
    equilibria = search(seeds, execution);
    leg =
        equilibria.stream()
            .filter(Equilibrium::attracts)
            .mapToDouble(e -> TIME_CONSTANTS_PER_LEG * e.timeConstant() + sizes.longestDelay())
            .max()
            .orElse(0);
    double affordable = Math.max(FEWEST_SAMPLES, SPAN_BUDGET / sizes.spans(controller, leg));
    samples = seeds.subList(0, (int) Math.min(seeds.size(), affordable));
    destinations = new Lazy<>(() -> execution.map(samples, seed -> follow(seed.state.data())));
  }

  /**
   * Searches for equilibria by Newton's method from 200 states spread over the model's data.
   *
   * @throws InvalidInputException if the law has the wrong size
   */
  public static Analysis of(Model model, Feedback feedback) {
    return of((Plant) model, feedback);
  }

  /**
   * Does the same for any plant. A known plant is searched within its {@link KnownPlant#withRange
   * range}, or if it has none, from states within ±4.
   *
   * @since 1.1.0
   */
  public static Analysis of(Plant plant, Feedback feedback) {
    return of(plant, StateSpaceController.of(feedback, 0));
  }

  /**
   * Does the same for a controller with a state or a period. Stability is that of the sampled,
   * delayed loop. A plant of high order or a very short period gets fewer samples.
   *
   * @throws InvalidInputException unless it is a {@link StateSpaceController} that ignores time
   * @since 1.1.0
   */
  public static Analysis of(Plant plant, Controller controller) {
    return of(plant, controller, FittedModel.executionOf(plant).threads());
  }

  /**
   * Does the same on this many threads, in place of the model's own setting.
   *
   * @since 1.1.0
   */
  public static Analysis of(Plant plant, Controller controller, int threads) {
    return new Analysis(
        plant, SteadyLoop.require(controller), Execution.serial().withThreads(threads));
  }

  private List<Seed> seeds() {
    int n = sizes.states.length;
    if (!sizes.known()) {
      // Cubes crowd the origin, so that a plant in small units is searched too.
      Random random = new Random(0);
      return IntStream.range(0, SAMPLES)
          .mapToObj(k -> random.doubles(n, -1, 1).map(v -> UNSIZED_REACH * v * v * v).toArray())
          .map(x -> new Seed(Dense.row(x), Dense.row(sizes.meanInput())))
          .toList();
    }
    int count =
        sizes.plant.hidesStates()
            ? Math.max(FEWEST_SAMPLES, Math.min(SAMPLES, HIDDEN_BUDGET / n))
            : SAMPLES;
    Matrix all = Matrix.of(sizes.samples);
    Scaling scaling =
        new Scaling(
            Scaling.standardising(all).offset(),
            Arrays.stream(sizes.states).map(s -> 1 / s).toArray());
    return Arrays.stream(FarthestPoints.of(scaling.apply(all), count).rows())
        .mapToObj(k -> new Seed(Dense.row(sizes.samples[k]), Dense.row(sizes.inputSamples[k])))
        .toList();
  }

  private List<Equilibrium> search(List<Seed> seeds, Execution execution) {
    double[] first = seeds.get(0).state.data();
    SteadyLoop loop = new SteadyLoop(sizes, sizes.rates(first), controller, first);
    EquilibriumSearch search = new EquilibriumSearch(loop);
    List<double[]> flat =
        covered(
            loop,
            execution.map(seeds, seed -> search.onLine(seed.state.data(), seed.input.data())));
    List<Equilibrium> found = new ArrayList<>(Lines.of(loop, flat, execution));
    for (double[] w :
        covered(
            loop,
            execution.map(seeds, seed -> search.from(seed.state.data(), seed.input.data())))) {
      if (found.stream()
          .noneMatch(
              known -> known.distance(w) <= (known.dimension() > 0 ? Lines.NEIGHBOUR : SAME))) {
        found.add(new Equilibrium(loop, w, execution));
      }
    }
    found.sort(Comparator.comparing(Equilibrium::reading, Arrays::compare));
    return List.copyOf(found);
  }

  /** Keeps the points within the data, with each angle on its first turn if the law allows. */
  private List<double[]> covered(SteadyLoop loop, List<Optional<double[]>> points) {
    Coverage coverage = sizes.plant.coverage();
    double[] lower = coverage.lower();
    double[] upper = coverage.upper();
    EquilibriumSearch search = new EquilibriumSearch(loop);
    double[] turns = sizes.plant.periods();
    return points.stream()
        .flatMap(Optional::stream)
        .filter(
            w ->
                IntStream.range(0, lower.length)
                    .allMatch(
                        i ->
                            turns[i] > 0
                                || Math.max(lower[i] - w[i], w[i] - upper[i])
                                    <= MARGIN * sizes.states[i] + 1e-9 * Math.abs(w[i])))
        .filter(w -> coverage.contains(loop.state(w)))
        .map(
            w ->
                Arrays.equals(w, sizes.firstTurn(w)) || !search.rests(sizes.firstTurn(w))
                    ? w
                    : sizes.firstTurn(w))
        .toList();
  }

  /** Returns the equilibria, in order of their readings. A line of them counts as one. */
  public List<Equilibrium> equilibria() {
    return equilibria;
  }

  /** Returns the states, one in each row, that sample the regions of attraction. */
  public double[][] samples() {
    return samples.stream().map(seed -> seed.state.row(0)).toArray(double[][]::new);
  }

  /**
   * Returns the samples from which the loop, with its controller newly started, comes to rest at
   * this equilibrium: its sampled region of attraction.
   */
  public double[][] attractedTo(Equilibrium equilibrium) {
    return IntStream.range(0, samples.size())
        .filter(i -> destinations.get().get(i).equals(Optional.of(equilibrium)))
        .mapToObj(i -> samples.get(i).state.row(0))
        .toArray(double[][]::new);
  }

  private Optional<Equilibrium> follow(double[] start) {
    // A controller's state and a dead time cannot be handed on, so each longer run starts afresh.
    for (int legs = 1; legs <= LEGS && leg > 0; legs *= 2) {
      Integration settings =
          sizes
              .integration(1e-6, 10)
              .maxEvaluations(legs * (EVALUATIONS_PER_LEG + sizes.evaluations(controller, leg)));
      double[] times = {0, (legs - 0.5) * leg, legs * leg};
      Prediction path = sizes.plant.closeLoop(controller).predict(start, times, settings);
      if (path.status() != Prediction.Status.COMPLETE) {
        break;
      }
      Optional<Equilibrium> rest =
          equilibria.stream()
              .filter(e -> e.attracts() && arrived(e, path.state(1), path.state(2)))
              .findFirst();
      if (rest.isPresent() || sizes.spans(controller, legs * leg) > SPAN_BUDGET) {
        return rest;
      }
    }
    return Optional.empty();
  }

  /** Takes two looks, so that a path passing by is not taken for one that has arrived. */
  private boolean arrived(Equilibrium equilibrium, double[] before, double[] now) {
    return equilibrium.dimension() > 0
        ? equilibrium.distance(now) <= Lines.NEIGHBOUR && sizes.distance(before, now) <= ARRIVED
        : equilibrium.distance(before) <= 5 * ARRIVED && equilibrium.distance(now) <= ARRIVED;
  }
}
