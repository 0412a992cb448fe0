package org.clmd.core.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.clmd.api.Complex;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.api.Plugins;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Linear;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.model.Model;
import org.clmd.core.model.Plant;
import org.clmd.core.model.StateSpaceController;
import org.clmd.core.model.Verdict;

/** A point to design a controller about, and what can be said of it within a model's own error. */
final class OperatingPoint {
  /** A learned field's slopes are less sure than its values. */
  private static final double SLOPE_ERROR = 2e-3;

  /** A design that fails on more of the plausible plants than this leaves is a gamble. */
  private static final double TRUSTED_SHARE = 0.95;

  private static final int TRIALS = 100;

  /** The findings, by code, that say that the plant has a phase lag which the model has not. */
  private static final Map<String, String> MISSING_LAGS =
      Map.of("hidden-state", "lacks a state", "delay", "lacks a dead time");

  final Sizes sizes;
  final RestPoint rest;

  /** The linearised plant, in its own units. */
  final StateSpace linear;

  private final Plant plant;
  private final double[] rates;

  /** For each state, the change of rate over a typical step that cannot be told from zero. */
  private final double[] unsure;

  OperatingPoint(Plant plant, double[] readings) {
    if (plant.signals().inputCount() == 0) {
      throw new InvalidInputException(
          "the plant has no input, so there is no controller to design");
    }
    this.plant = plant;
    sizes = new Sizes(plant);
    rest = RestPoint.near(plant, readings);
    rates = sizes.rates(rest.state());
    double[] doubt = RateError.at(plant, rest.state(), rest.input(), rates);
    unsure =
        Dense.tabulate(
            rates.length,
            i -> Math.max(doubt[i], plant instanceof Model ? SLOPE_ERROR * rates[i] : 0));
    linear = StateSpace.of(sizes, rest.state(), rest.input());
    requireStabilisable();
  }

  /**
   * Hautus's test: [A − λ I, B] must keep full rank, beyond doubt, at each eigenvalue that is not
   * clearly stable.
   */
  private void requireStabilisable() {
    int n = rates.length;
    double[] steps = Linear.join(sizes.states, sizes.inputs);
    double slowest =
        IntStream.range(0, n).mapToDouble(i -> unsure[i] / steps[i]).min().orElseThrow();
    Matrix both = Linear.beside(linear.a(), linear.b());
    Matrix identity = Linear.beside(Dense.identity(n), Matrix.zeros(n, sizes.inputs.length));
    for (Complex mode : LinearLoop.eigenvalues(linear.a())) {
      if (mode.re() < -slowest) {
        break;
      }
      Matrix pencil =
          StateSpace.complex(
              Linear.inUnits(Linear.sum(both, -mode.re(), identity), unsure, steps),
              Linear.inUnits(Linear.scaled(-mode.im(), identity), unsure, steps));
      if (Plugins.backend("java").svd(pencil, Execution.serial()).values().get(0, 2 * n - 1) < 1) {
        throw cannotStabilise(
            ": as far as the model can tell, the inputs do not reach its mode with eigenvalue "
                + FittedModel.brief(mode.re())
                + (mode.im() == 0 ? "" : " +/- " + FittedModel.brief(Math.abs(mode.im())) + "i"));
      }
    }
  }

  NumericalException cannotStabilise(String why) {
    return new NumericalException(
        "the plant cannot be stabilised at " + Arrays.toString(rest.reading()) + why);
  }

  NumericalException badWeights() {
    return cannotStabilise(" with these weights; an undamped mode needs a positive weight in q");
  }

  /** Returns the loop's equilibrium here under a controller that was designed for it. */
  Equilibrium under(StateSpaceController controller) {
    SteadyLoop loop = new SteadyLoop(sizes, rates, controller, rest.state());
    return new Equilibrium(
        loop, loop.seed(rest.state(), rest.input()), FittedModel.executionOf(plant));
  }

  /** Returns the reasons to distrust a design whose loop has this equilibrium. */
  List<String> warnings(Equilibrium equilibrium) {
    List<String> warnings = new ArrayList<>(rest.warning().stream().toList());
    if (!(plant instanceof Model model)) {
      return List.copyOf(warnings);
    }
    if (!plant.coverage().contains(rest.state(), rest.input())) {
      warnings.add(
          "the point is outside the region that the data cover; there the model extrapolates");
    }
    double share =
        equilibrium.stableShare().orElseGet(() -> shareUnderError(equilibrium.linearize()));
    if (share < TRUSTED_SHARE) {
      warnings.add(
          "the linearisation is too unsure to design on: the loop is stable on only "
              + Math.round(100 * share)
              + "% of the plants that the data allow; log more data near this point, or raise r");
    } else {
      model
          .verdict()
          .flatMap(OperatingPoint::lack)
          .ifPresent(
              lack ->
                  warnings.add(
                      "the linearisation is too unsure to design on, since the model "
                          + lack
                          + "; this controller may destabilise the plant"));
    }
    return List.copyOf(warnings);
  }

  /**
   * Returns a fault that every draw shares with the model, so that their stability proves nothing.
   */
  private static Optional<String> lack(Verdict verdict) {
    if (verdict.grade() == Verdict.Grade.POOR) {
      return Optional.of("is poor");
    }
    return verdict.findings().stream()
        .map(finding -> MISSING_LAGS.get(finding.code()))
        .filter(Objects::nonNull)
        .findFirst();
  }

  /** Stands in for a model's draws, by giving A and B random errors of the size of its own. */
  private double shareUnderError(LinearLoop loop) {
    Random random = new Random(0);
    StateSpace own = loop.plant;
    double[] typical = Linear.sum(rest.input(), 1, sizes.inputs);
    double[] deviations = RateError.deviations(plant, rest.state(), typical);
    Dense.Entries error =
        (i, j) -> random.nextGaussian() * Math.max(deviations[i], unsure[i] / 2) / sizes.states[i];
    int stable = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      Matrix a = Linear.sum(own.a(), 1, Dense.tabulate(own.order(), own.order(), error));
      Matrix b = Linear.sum(own.b(), 1, Dense.tabulate(own.order(), own.b().columns(), error));
      stable +=
          Equilibrium.decays(
                  loop.on(new StateSpace(a, b, own.c(), own.d())).eigenvalues(), loop.period)
              ? 1
              : 0;
    }
    return (double) stable / TRIALS;
  }
}
