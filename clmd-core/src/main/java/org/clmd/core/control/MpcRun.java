package org.clmd.core.control;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.clmd.api.NumericalException;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Linear;
import org.clmd.core.internal.mpc.Deadline;
import org.clmd.core.internal.mpc.Planner;
import org.clmd.core.internal.mpc.Problem;
import org.clmd.core.internal.mpc.SteadyTarget;
import org.clmd.core.model.Plant;
import org.jspecify.annotations.Nullable;

/** One run of an {@link Mpc}: it observes, moves its target for the disturbance, and plans. */
final class MpcRun implements Mpc.Run {
  private static final class Decision implements Mpc.Step {
    private final double[] input;
    private final Mpc.Status status;

    Decision(double[] input, Mpc.Status status) {
      this.input = input;
      this.status = status;
    }

    @Override
    public double[] input() {
      return input.clone();
    }

    @Override
    public Mpc.Status status() {
      return status;
    }

    @Override
    public Optional<String> warning() {
      return switch (status) {
        case SOLVED -> Optional.empty();
        case UNCONVERGED ->
            Optional.of("the plan did not converge; the input is the best that was found");
        case OUT_OF_TIME ->
            Optional.of("the step ran out of time; the input is the best that was found");
        case FAILED ->
            Optional.of(
                "the step failed, as the model diverges from here; the input is the target's LQR, within the bounds");
      };
    }
  }

  private final MpcDesign design;
  private final Plant plant;
  private final Deadline deadline;
  private final Planner planner;
  private final SteadyTarget target;
  private final double[] command;
  private @Nullable DisturbanceObserver observer;
  private List<String> measured;
  private double[] input = {};

  MpcRun(MpcDesign design) {
    this.design = design;
    plant = design.sizes.plant;
    deadline = new Deadline(design.choices.nanoseconds);
    Problem problem = design.problem;
    planner = new Planner(problem, design.tail, deadline);
    target =
        new SteadyTarget(
            planner.plant(),
            problem.readings().scaled(0, design.choices.target),
            problem.q(),
            design.rates);
    command = new double[plant.signals().inputCount()];
    measured = plant.readings();
  }

  @Override
  public Mpc.Step step(double... readings) {
    deadline.begin();
    Mpc.Status status = observer == null ? begin(readings) : follow(observer, readings);
    input = new double[command.length];
    for (int j = 0; j < input.length; j++) {
      // Rounding on the way back from typical sizes must not pass a bound.
      input[j] =
          design.choices.limits.clamp(
              j, design.problem.knots().own(planner.plant().n + j, command[j]));
    }
    Decision decision = new Decision(input, status);
    design.choices.listener.accept(decision);
    return decision;
  }

  private Mpc.Status begin(double[] readings) {
    List<String> names =
        readings.length == plant.outputs().size() ? plant.outputs() : plant.readings();
    Checks.values("the measurement", names, readings);
    measured = names;
    boolean whole = !plant.hidesStates() && names.size() == plant.signals().stateCount();
    boolean delayed = design.sizes.longestDelay() > 0;
    double[] start =
        whole && !delayed
            ? Linear.join(design.rest.state(), design.rest.input())
            : resting(readings);
    observer =
        whole
            ? new MeasuredObserver(design, planner, readings)
            : new FilteredObserver(design, planner.plant(), start, readings);
    int n = planner.plant().n;
    for (int j = 0; j < command.length; j++) {
      command[j] =
          design.problem.limits().clamp(j, design.problem.knots().scaled(n + j, start[n + j]));
    }
    planner.assume(command);
    // Nobody knows what is under way. Holding still is right whether that is the input at rest or,
    // as in a prediction, the first one.
    return delayed ? Mpc.Status.SOLVED : plan(observer, true);
  }

  /** Returns the [x, u] with these measurements that moves least, or else the target's. */
  private double[] resting(double[] readings) {
    double[] all = Arrays.copyOf(readings, plant.readings().size());
    double[] fallback =
        Linear.join(plant.hidesStates() ? design.rest.state() : all, design.rest.input());
    try {
      Trim trim = new Trim(design.sizes, all);
      List<double[]> seeds = trim.seeds();
      return plant.hidesStates() ? trim.calmest(seeds).orElse(fallback) : seeds.get(0);
    } catch (NumericalException e) {
      return fallback;
    }
  }

  private Mpc.Status follow(DisturbanceObserver following, double[] readings) {
    Checks.values("the measurement", measured, readings);
    return plan(following, following.update(input, readings));
  }

  private Mpc.Status plan(DisturbanceObserver following, boolean observed) {
    Planner.Outcome outcome = planner.step(following.state(), target.update(), command);
    if (outcome == Planner.Outcome.CONVERGED) {
      return observed ? Mpc.Status.SOLVED : Mpc.Status.UNCONVERGED;
    }
    if (deadline.missed()) {
      return Mpc.Status.OUT_OF_TIME;
    }
    return outcome == Planner.Outcome.NONE ? Mpc.Status.FAILED : Mpc.Status.UNCONVERGED;
  }
}
