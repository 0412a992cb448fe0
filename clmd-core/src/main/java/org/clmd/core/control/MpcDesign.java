package org.clmd.core.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Linear;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.internal.mpc.Box;
import org.clmd.core.internal.mpc.Coordinates;
import org.clmd.core.internal.mpc.Problem;
import org.clmd.core.internal.mpc.Tail;
import org.clmd.core.model.KnownPlant;
import org.clmd.core.model.Plant;

/**
 * What all runs of an {@link Mpc} share: its problem in typical sizes, and the cost of its tail.
 */
final class MpcDesign {
  /** The most that the fastest mode may do in a period, since each unit costs a substep. */
  private static final double MAX_STIFFNESS = 1e4;

  /**
   * The tail's cost fades over this many periods. That hardly changes it, but keeps it finite for a
   * mode that neither decays nor can be steered, such as a vehicle's sideways position.
   */
  private static final double FADING = 1e5;

  /** Learning a disturbance faster than this amplifies noise and the model's errors. */
  private static final double LEAST_DISTURBANCE_PERIODS = 5;

  final Mpc.Builder choices;
  final Sizes sizes;
  final RestPoint rest;
  final Problem problem;
  final Tail tail;

  /** The plant at the target, and each state's usual rate, in the problem's units. */
  final StateSpace linear;

  final double[] rates;
  final double disturbanceTime;
  final List<String> warnings;

  MpcDesign(Mpc.Builder choices) {
    this.choices = choices;
    Plant plant = choices.plant;
    sizes = new Sizes(plant);
    requireRoom();
    rest = RestPoint.near(plant, choices.target);
    double[] states = units(sizes.states, rest.state());
    double[] inputs = units(sizes.inputs, rest.input());
    double[] readings = units(sizes.readings(), rest.reading());
    linear = StateSpace.of(sizes, rest.state(), rest.input()).inUnits(states, inputs, readings);
    double[] usual = sizes.rates(rest.state());
    rates = Dense.tabulate(states.length, i -> usual[i] / states[i]);
    problem =
        problem(
            Coordinates.of(
                Linear.join(rest.state(), rest.input()),
                Linear.join(states, inputs),
                plant.periods()),
            Coordinates.of(rest.reading(), readings, sizes.turns()));
    Optional<Tail> regulated = Tail.linearise(problem).flatMap(this::regulate);
    tail = regulated.orElse(Tail.none(states.length, inputs.length));
    disturbanceTime =
        choices.disturbanceTime > 0
            ? choices.disturbanceTime
            : choices.period * Math.max(LEAST_DISTURBANCE_PERIODS, choices.horizon / 4.0);
    warnings = warnings(regulated.isPresent());
  }

  private void requireRoom() {
    double waits = sizes.longestDelay() / choices.period;
    if (waits > Mpc.Builder.MAX_HORIZON) {
      throw new InvalidInputException(
          "the dead time of "
              + sizes.longestDelay()
              + " is over "
              + Mpc.Builder.MAX_HORIZON
              + " periods; lengthen the period");
    }
    // Two descents, each with two plans and their derivatives, and the arrays' own headers.
    double width = sizes.states.length + 3.0 * sizes.inputs.length + choices.q.length + 10;
    Checks.heap(2 * (choices.horizon + waits) * width * width, "the plans", "shorten the horizon");
  }

  /** A plant with no ranges is at least as large as its target. */
  private double[] units(double[] typical, double[] point) {
    return Dense.tabulate(
        point.length, i -> sizes.known() ? typical[i] : Math.max(typical[i], Math.abs(point[i])));
  }

  private Problem problem(Coordinates knots, Coordinates readings) {
    int n = sizes.states.length;
    double[] q =
        Dense.tabulate(choices.q.length, i -> choices.q[i] * Math.pow(readings.units()[i], 2));
    double[] r =
        Dense.tabulate(choices.r.length, j -> choices.r[j] * Math.pow(knots.units()[n + j], 2));
    double total =
        Checks.positive("the cost of a typical error", Arrays.stream(Linear.join(q, r)).sum());
    double fastest = LinearLoop.fastest(LinearLoop.eigenvalues(linear.a()));
    if (fastest * choices.period > MAX_STIFFNESS) {
      throw new InvalidInputException(
          "the period is over "
              + (int) MAX_STIFFNESS
              + " times the plant's fastest time constant, "
              + FittedModel.brief(1 / fastest)
              + "; shorten it");
    }
    return new Problem(
        sizes.plant,
        knots,
        readings,
        choices.period,
        choices.horizon,
        Arrays.stream(q).map(weight -> weight / total).toArray(),
        Arrays.stream(r).map(weight -> weight / total).toArray(),
        choices.limits.in(knots, n),
        choices.bounds.in(readings, 0),
        sizes.known() && !(sizes.plant instanceof KnownPlant)
            ? choices.caution * Arrays.stream(q).sum() / total
            : 0,
        fastest);
  }

  private Optional<Tail> regulate(Tail.Linearised period) {
    Matrix a = Linear.scaled(1 - 1 / FADING, period.a());
    Matrix r = Linear.diagonal(problem.r());
    return Riccati.sampled(a, period.b(), period.q(), r)
        .flatMap(
            p -> {
              Matrix bp = Linear.product(period.b().transpose(), p);
              // The last knot's own cost is already in the plan's.
              return Linear.solve(
                      Linear.sum(r, 1, Linear.product(bp, period.b())), Linear.product(bp, a))
                  .map(gain -> new Tail(Linear.sum(p, -1, period.q()), Linear.scaled(-1, gain)));
            });
  }

  private List<String> warnings(boolean regulated) {
    Plant plant = sizes.plant;
    List<String> found = new ArrayList<>(rest.warning().stream().toList());
    found.addAll(beyond(choices.limits, plant.signals().inputs(), rest.input()));
    found.addAll(beyond(choices.bounds, plant.readings(), rest.reading()));
    if (!plant.coverage().contains(rest.state(), rest.input())) {
      found.add(
          "the target is outside the region that the data cover; there the model extrapolates");
    }
    if (!regulated) {
      found.add(
          "no linear law holds the plant at the target, so nothing after the horizon is counted, and the loop may be unstable");
    }
    return List.copyOf(found);
  }

  private static List<String> beyond(Box box, List<String> names, double[] values) {
    return IntStream.range(0, values.length)
        .filter(i -> Math.abs(box.excess(i, values[i])) > 1e-9 * (1 + Math.abs(values[i])))
        .mapToObj(
            i ->
                "the target needs "
                    + names.get(i)
                    + " = "
                    + FittedModel.brief(values[i])
                    + ", beyond its bound of "
                    + box.clamp(i, values[i])
                    + ", so it will not be reached")
        .toList();
  }
}
