package org.clmd.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.clmd.api.ClmdException;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.NumericalException;
import org.clmd.api.Progress;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.control.Validation;
import org.clmd.core.control.Validator;
import org.clmd.core.model.Model;
import org.jspecify.annotations.Nullable;

/**
 * How one of several estimators did on the same data: its warm time, how far its model is from the
 * first one's, and its error on data left out.
 *
 * <pre>{@code
 * List<Trial> trials = Trial.compare(data, List.of(Clmd.scldmd(), Clmd.scldmd().backend("nd4j")));
 * }</pre>
 *
 * @since 1.1.0
 */
public final class Trial {
  /** One run in this many is left out, or with fewer runs the same share of each. */
  private static final int HOLD_OUT = 5;

  /** The compiler needs about this long to finish with a fit's loops. */
  private static final double WARM_UP_SECONDS = 1.5;

  /** A fit is timed this often, or fewer times if that takes longer than the seconds below. */
  private static final int REPEATS = 9;

  private static final double TIMING_SECONDS = 3;

  private final Estimator<?> estimator;
  private final List<Stopwatch> timings = new ArrayList<>();
  private @Nullable Model model;
  private @Nullable String failure;
  private OptionalDouble heldOutError = OptionalDouble.empty();
  private OptionalDouble difference = OptionalDouble.empty();

  private Trial(Estimator<?> estimator) {
    this.estimator = estimator;
  }

  /** Compares in silence; see {@link #compare(Trajectories, List, Progress)}. */
  public static List<Trial> compare(Trajectories data, List<? extends Estimator<?>> estimators) {
    return compare(data, estimators, (stage, fraction) -> {});
  }

  /**
   * Fits with each estimator several times, and returns their trials in order. All are warmed up
   * before any is timed. A numerical failure ends only its own trial.
   *
   * @throws InvalidInputException if a setting does not suit the data
   */
  public static List<Trial> compare(
      Trajectories data, List<? extends Estimator<?>> estimators, Progress progress) {
    List<Trial> trials = estimators.stream().map(Trial::new).toList();
    Execution execution = Execution.serial().withProgress(progress);
    execution.withStage("warming up").forEach(trials.size(), i -> trials.get(i).warmUp(data));
    execution.withStage("timing").forEach(trials.size(), i -> trials.get(i).time(data));
    List<Trial> fitted = trials.stream().filter(trial -> trial.failure == null).toList();
    List<double[]> results =
        fitted.stream().map(trial -> result(trial.model(), fitted.get(0).model(), data)).toList();
    for (int i = 0; i < fitted.size(); i++) {
      fitted.get(i).difference = difference(results.get(i), results.get(0));
    }
    return trials;
  }

  /** The fit that leaves data out is the first of the warm-up. */
  private void warmUp(Trajectories data) {
    Stopwatch clock = new Stopwatch();
    heldOutError = heldOutError(data);
    for (clock.stop(); failure == null && clock.seconds() < WARM_UP_SECONDS; clock.stop()) {
      fit(data);
    }
  }

  private void time(Trajectories data) {
    Stopwatch clock = new Stopwatch();
    for (;
        failure == null && timings.size() < REPEATS && clock.seconds() < TIMING_SECONDS;
        clock.stop()) {
      timings.add(fit(data));
    }
    timings.sort(Comparator.comparingDouble(Stopwatch::seconds));
  }

  private Stopwatch fit(Trajectories data) {
    Stopwatch clock = new Stopwatch();
    try {
      model = estimator.progress(clock).fit(data);
    } catch (NumericalException e) {
      failure = e.getMessage();
    }
    clock.stop();
    return clock;
  }

  private OptionalDouble heldOutError(Trajectories data) {
    List<Trajectory> kept = new ArrayList<>();
    List<Trajectory> left = new ArrayList<>();
    for (int r = 0; r < data.size(); r++) {
      Trajectory run = data.get(r);
      int cut = run.size() - run.size() / HOLD_OUT;
      if (data.size() >= HOLD_OUT) {
        (r % HOLD_OUT == HOLD_OUT - 1 ? left : kept).add(run);
      } else if (run.size() - cut < 2) {
        kept.add(run);
      } else {
        kept.add(run.slice(0, cut));
        left.add(run.slice(cut, run.size()));
      }
    }
    try {
      Model partial = estimator.fit(Trajectories.of(data.signals(), kept));
      return Validator.of(partial)
          .validate(Trajectories.of(data.signals(), left))
          .fitPercent()
          .values()
          .stream()
          .mapToDouble(fit -> 1 - fit / 100)
          .filter(Double::isFinite)
          .average();
    } catch (ClmdException e) {
      // The run diverged, or the data are too few to split. A bad setting fails again on them all.
      return OptionalDouble.empty();
    }
  }

  /** Returns the field at the first model's samples, or with hidden states the free-run outputs. */
  private static double[] result(Model model, Model first, Trajectories data) {
    if (first.hidesStates()) {
      Validation validation = Validator.of(model).validate(data);
      return validation.runs().stream()
          .filter(run -> validation.failure().isEmpty())
          .flatMap(run -> IntStream.range(0, model.outputs().size()).mapToObj(run::predicted))
          .flatMapToDouble(Arrays::stream)
          .toArray();
    }
    double[][] states = first.coverage().samples();
    double[][] inputs = first.coverage().inputSamples();
    return IntStream.range(0, states.length)
        .mapToObj(k -> model.field(states[k], inputs[k]))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private static OptionalDouble difference(double[] values, double[] first) {
    if (values.length != first.length || first.length == 0) {
      return OptionalDouble.empty();
    }
    double size = Arrays.stream(first).map(Math::abs).max().orElseThrow();
    return IntStream.range(0, first.length)
        .mapToDouble(i -> Math.abs(values[i] - first[i]) / (size > 0 ? size : 1))
        .max();
  }

  /**
   * Returns why the fit failed, if it did. The model and the times then throw {@link
   * NumericalException}.
   */
  public Optional<String> failure() {
    return Optional.ofNullable(failure);
  }

  /** Returns the model fitted to all the data. */
  public Model model() {
    requireFitted();
    return Objects.requireNonNull(model);
  }

  private void requireFitted() {
    if (failure != null) {
      throw new NumericalException(failure);
    }
  }

  private Stopwatch median() {
    requireFitted();
    return timings.get(timings.size() / 2);
  }

  /** Returns the median time of a warm fit. */
  public double seconds() {
    return median().seconds();
  }

  /** Returns the time of each warm fit, shortest first. */
  public double[] allSeconds() {
    requireFitted();
    return timings.stream().mapToDouble(Stopwatch::seconds).toArray();
  }

  /** Returns the part of {@link #seconds} that went into sums of the kernel over the samples. */
  public double gramSeconds() {
    return median().gramSeconds();
  }

  /** Returns {@link #seconds} by stage, in order. The names are for people, and may be reworded. */
  public Map<String, Double> stageSeconds() {
    return median().stages();
  }

  /**
   * Returns the largest difference from the first model's field at the data, over that field's
   * largest entry. Models with hidden states are compared by their outputs in a free run.
   */
  public OptionalDouble difference() {
    return difference;
  }

  /**
   * Returns the RMSE of a free run on a fifth of the data, over their standard deviation and
   * averaged over the outputs, for a fit to the rest. It is empty if that run diverges or the data
   * are too few.
   */
  public OptionalDouble heldOutError() {
    return heldOutError;
  }
}
