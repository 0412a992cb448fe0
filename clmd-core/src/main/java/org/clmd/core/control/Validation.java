package org.clmd.core.control;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.model.Coverage;

/** What a {@link Validator} found. A run that diverged leaves the whole without scores. */
public final class Validation {
  /** The scored samples of one trajectory, as far as its prediction went. */
  public static final class Run {
    private final String name;
    private final double[] times;
    private final Matrix measured;
    private final Matrix predicted;
    private final List<double[]> states;
    private final Optional<String> failure;

    Run(
        Trajectory run,
        List<Integer> samples,
        List<double[]> states,
        int size,
        Optional<String> failure) {
      name = run.name();
      times = samples.stream().mapToDouble(run::time).toArray();
      measured = Dense.tabulate(size, times.length, (i, k) -> run.state(samples.get(k), i));
      predicted = Dense.tabulate(size, times.length, (i, k) -> states.get(k)[i]);
      this.states = states;
      this.failure = failure;
    }

    /** Returns the trajectory's name. */
    public String name() {
      return name;
    }

    /** Returns the times of the scored samples. */
    public double[] times() {
      return times.clone();
    }

    /** Returns the record of state i at those times. */
    public double[] measured(int i) {
      return measured.row(Objects.checkIndex(i, measured.rows()));
    }

    /** Returns the prediction of state i at those times. */
    public double[] predicted(int i) {
      return predicted.row(Objects.checkIndex(i, predicted.rows()));
    }
  }

  private final List<String> states;
  private final List<Run> runs;
  private final Coverage coverage;

  Validation(List<String> states, List<Run> runs, Coverage coverage) {
    this.states = states;
    this.runs = runs;
    this.coverage = coverage;
  }

  /** Returns the names of the scored states. */
  public List<String> states() {
    return states;
  }

  /**
   * Returns each trajectory's comparison. One that is too short to score is left out, and a gap
   * splits one.
   */
  public List<Run> runs() {
    return runs;
  }

  /** Returns where and why a prediction stopped early, if one did. */
  public Optional<String> failure() {
    return runs.stream().flatMap(run -> run.failure.stream()).findFirst();
  }

  /** Returns a warning if a prediction leaves the region that the model's data cover. */
  public Optional<String> warning() {
    long outside =
        runs.stream()
            .flatMap(run -> run.states.stream())
            .filter(x -> !coverage.contains(x))
            .count();
    return outside == 0
        ? Optional.empty()
        : Optional.of(
            "the prediction is outside the region that the model's data cover at "
                + outside
                + " of "
                + runs.stream().mapToInt(run -> run.times.length).sum()
                + " samples");
  }

  /**
   * Returns each state's root mean square error, by name.
   *
   * @throws NumericalException if there is a {@link #failure}
   */
  public Map<String, Double> rmse() {
    return scores(i -> OptionalDouble.of(rmse(i)));
  }

  /**
   * Returns 100 · (1 − RMSE / standard deviation of the record) for each state that varies, by
   * name.
   *
   * @throws NumericalException if there is a {@link #failure}
   */
  public Map<String, Double> fitPercent() {
    return scores(
        i -> {
          double inverse =
              Scaling.standardising(
                      Dense.column(
                          runs.stream()
                              .flatMapToDouble(run -> Arrays.stream(run.measured(i)))
                              .toArray()))
                  .factor()[0];
          return inverse == 0
              ? OptionalDouble.empty()
              : OptionalDouble.of(100 * (1 - rmse(i) * inverse));
        });
  }

  private double rmse(int i) {
    return Math.sqrt(
        runs.stream()
            .flatMapToDouble(
                run ->
                    IntStream.range(0, run.times.length)
                        .mapToDouble(k -> run.predicted.get(i, k) - run.measured.get(i, k)))
            .map(error -> error * error)
            .average()
            .orElseThrow());
  }

  private Map<String, Double> scores(IntFunction<OptionalDouble> score) {
    if (failure().isPresent()) {
      throw new NumericalException("there is no score: " + failure().get());
    }
    Map<String, Double> scores = new LinkedHashMap<>();
    for (int i = 0; i < states.size(); i++) {
      String state = states.get(i);
      score.apply(i).ifPresent(value -> scores.put(state, value));
    }
    return Collections.unmodifiableMap(scores);
  }
}
