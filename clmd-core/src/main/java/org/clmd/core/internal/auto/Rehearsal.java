package org.clmd.core.internal.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.internal.field.Expansion;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Integration;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;

/**
 * Settles by simulation what the likelihood cannot judge.
 *
 * <p>The likelihood takes errors for white noise, but a real plant's are mostly slow, unmodelled
 * effects, and it cannot compare windows at all. So each alternative is fitted to half of the data,
 * in stretches several windows long, and is scored by how well it simulates the other half.
 */
final class Rehearsal {
  /** A stretch is long, as a free run is, but the data must yield several. In windows: */
  private static final int LONGEST_STRETCH = 24;

  private static final int SHORTEST_STRETCH = 4;
  private static final int MIN_STRETCHES = 12;
  private static final int MAX_STRETCHES = 200;
  private static final int MAX_SIMULATED_STEPS = 12_000;
  private static final int MIN_STEPS = 4;

  /** An alternative must beat the incumbent by this factor. */
  private static final double MARGIN = 0.98;

  /**
   * The error, in standard deviations, that a sample counts for at most, and after a divergence.
   */
  private static final double WORST = 3;

  private final Trajectories data;
  private final AutoSettings settings;
  private final LinearAlgebraBackend backend;
  private final Matrix centres;
  private final List<List<Trajectory>> halves = List.of(new ArrayList<>(), new ArrayList<>());

  private record Trial(Basis basis, double error) {}

  Rehearsal(
      Trajectories data,
      double window,
      Matrix centres,
      AutoSettings settings,
      LinearAlgebraBackend backend) {
    this.data = data;
    this.settings = settings;
    this.backend = backend;
    this.centres = centres;
    double total =
        data.list().stream().mapToDouble(run -> run.time(run.size() - 1) - run.time(0)).sum();
    long length =
        Math.max(
            SHORTEST_STRETCH,
            Math.min(LONGEST_STRETCH, Math.round(total / window / MIN_STRETCHES)));
    List<Window> stretches = Window.sample(Window.cut(data, length * window), MAX_STRETCHES);
    for (int i = 0; i < stretches.size(); i++) {
      Window stretch = stretches.get(i);
      halves.get(i % 2).add(stretch.run().slice(stretch.from(), stretch.to() + 1));
    }
  }

  Basis improve(Basis basis) {
    if (halves.get(1).size() < 2) {
      return basis;
    }
    Frame frame = basis.frame;
    double steps =
        halves.get(0).stream()
            .mapToDouble(
                run -> frame.window() * (run.size() - 1) / (run.time(run.size() - 1) - run.time(0)))
            .average()
            .orElseThrow();
    List<Supplier<Basis>> layouts = new ArrayList<>();
    for (double factor : settings.window != null ? new double[] {1} : new double[] {1, 0.25, 2}) {
      for (int tests : new int[] {1, Frame.MAX_TESTS}) {
        if (factor == 1 ? tests != frame.tests() : factor * steps >= MIN_STEPS) {
          layouts.add(
              () ->
                  retune(
                      frame.withWindows(factor * frame.window(), tests),
                      basis,
                      features -> features));
        }
      }
    }
    Trial best = best(new Trial(basis, error(basis)), layouts);
    if (settings.lengthScales != null) {
      return best.basis;
    }
    Frame chosen = best.basis.frame;
    return best(
            best,
            DoubleStream.of(2, 4)
                .<Supplier<Basis>>mapToObj(
                    factor ->
                        () -> retune(chosen, basis, features -> features.smoother(factor, centres)))
                .toList())
        .basis;
  }

  private Trial best(Trial incumbent, List<Supplier<Basis>> alternatives) {
    return settings
        .execution
        .withStage("choosing windows")
        .map(alternatives, this::attempt)
        .stream()
        .flatMap(Optional::stream)
        .filter(trial -> trial.error < MARGIN * incumbent.error)
        .min(Comparator.comparingDouble(Trial::error))
        .orElse(incumbent);
  }

  private Optional<Trial> attempt(Supplier<Basis> alternative) {
    try {
      Basis basis = alternative.get();
      return Optional.of(new Trial(basis, error(basis)));
    } catch (NumericalException e) {
      return Optional.empty();
    }
  }

  /** Chooses the ridges afresh, but leaves out the terms that were left out. */
  private Basis retune(Frame frame, Basis old, UnaryOperator<Features> change) {
    Equations equations = new EquationBuilder(frame).build(Tuner.sample(data, frame));
    return Basis.of(
        frame,
        old.parts.stream()
            .map(
                part ->
                    Posterior.fit(
                        change.apply(part.features()),
                        equations,
                        settings.ridge,
                        Arrays.stream(part.ridges())
                            .map(ridge -> ridge == Posterior.MAX_RIDGE ? ridge : 1e-4)
                            .toArray(),
                        backend))
            .toList());
  }

  private double error(Basis basis) {
    double sum = 0;
    for (int half = 0; half < 2; half++) {
      Factors factors = Factors.of(basis, Window.cut(halves.get(half), basis.window()), backend);
      Plant plant =
          standardised(basis.frame, FieldAssembly.of(basis.frame, factors.solve(basis, backend)));
      int left = MAX_SIMULATED_STEPS / 2;
      for (Trajectory run : halves.get(1 - half)) {
        sum += left > 0 ? error(plant, basis.frame, run) : 0;
        left -= run.size();
      }
    }
    return sum;
  }

  private static Plant standardised(Frame frame, Expansion columns) {
    Scaling scaling = frame.states();
    int n = scaling.size();
    return Plant.of(
        frame.signals(),
        (z, u, rate) -> {
          double[] values =
              columns.evaluate(
                  Dense.tabulate(
                      n,
                      i ->
                          scaling.offset()[i]
                              + (scaling.factor()[i] == 0 ? 0 : z[i] / scaling.factor()[i])));
          FittedModel.combine(values, u, rate);
          Arrays.setAll(rate, i -> rate[i] * scaling.factor()[i]);
        });
  }

  /** Returns the sum of the distances between the simulated and the recorded states. */
  private static double error(Plant plant, Frame frame, Trajectory run) {
    Integration integration =
        Integration.defaults().tolerance(1e-5).bound(100).maxEvaluations(60L * run.size());
    Prediction path =
        plant
            .closeLoop(ControlLaw.recorded(run, frame.signals().hold()))
            .predict(frame.states().apply(run.state(0)), run.times(), integration);
    double sum = WORST * (run.size() - path.size());
    for (int k = 0; k < path.size(); k++) {
      double[] z = path.state(k);
      int sample = k;
      double[] error =
          Dense.tabulate(z.length, i -> z[i] - frame.states().apply(i, run.state(sample, i)));
      sum += Math.min(WORST, Math.sqrt(Dense.dot(error, error)));
    }
    return sum;
  }
}
