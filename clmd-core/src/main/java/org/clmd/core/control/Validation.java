package org.clmd.core.control;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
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
    private final ScoredSamples source;
    private final Optional<String> failure;

    Run(ScoredSamples source, Optional<String> failure) {
      name = source.run.name();
      times = Dense.tabulate(source.size(), source::time);
      measured = Dense.tabulate(source.outputs(), times.length, (i, k) -> source.recorded(k, i));
      predicted = Dense.tabulate(source.outputs(), times.length, (i, k) -> source.predicted(k, i));
      this.source = source;
      this.failure = failure;
    }

    /** Returns the places in {@link #times} at which output i was really measured. */
    private IntStream real(int i) {
      return IntStream.range(0, times.length).filter(k -> source.measured(k, i));
    }

    /** Returns the trajectory's name. */
    public String name() {
      return name;
    }

    /** Returns the times of the scored samples. */
    public double[] times() {
      return times.clone();
    }

    /**
     * Returns the record of output i at those times, with its fillers where it was not measured.
     */
    public double[] measured(int i) {
      return measured.row(Objects.checkIndex(i, measured.rows()));
    }

    /** Returns the prediction of output i at those times; an angle wraps if the record does. */
    public double[] predicted(int i) {
      return predicted.row(Objects.checkIndex(i, predicted.rows()));
    }
  }

  /** Judging a point may cost as much as predicting a hundred. */
  private static final int MAX_JUDGED = 1000;

  private final List<String> states;
  private final List<Run> runs;
  private final Coverage coverage;

  Validation(List<String> states, List<Run> runs, Coverage coverage) {
    this.states = states;
    this.runs = runs;
    this.coverage = coverage;
    if (failure().isEmpty() && IntStream.range(0, states.size()).noneMatch(this::scored)) {
      throw new InvalidInputException(
          "no measured sample is left to score; lower skip, or make horizon a multiple of the rows between measurements");
    }
  }

  /**
   * Returns the names of the scored outputs: the states, their positions, or the measured columns.
   */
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
    long total = runs.stream().mapToLong(run -> run.times.length).sum();
    long stride = (total - 1) / MAX_JUDGED + 1;
    long seen = 0;
    int judged = 0;
    int outside = 0;
    for (Run run : runs) {
      for (int k = 0; k < run.times.length; k++) {
        if (seen++ % stride == 0) {
          judged++;
          outside += run.source.within(coverage, k) ? 0 : 1;
        }
      }
    }
    return outside == 0
        ? Optional.empty()
        : Optional.of(
            "the prediction is outside the region that the model's data cover at "
                + outside
                + " of "
                + judged
                + (judged < total ? " evenly spread samples" : " samples"));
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
                              .flatMapToDouble(
                                  run -> run.real(i).mapToDouble(k -> run.measured.get(i, k)))
                              .toArray()))
                  .factor()[0];
          return inverse == 0
              ? OptionalDouble.empty()
              : OptionalDouble.of(100 * (1 - rmse(i) * inverse));
        });
  }

  private boolean scored(int i) {
    return runs.stream().anyMatch(run -> run.real(i).findAny().isPresent());
  }

  private double rmse(int i) {
    return Math.sqrt(
        runs.stream()
            .flatMapToDouble(
                run ->
                    run.real(i).mapToDouble(k -> run.predicted.get(i, k) - run.measured.get(i, k)))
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
      if (scored(i)) {
        score.apply(i).ifPresent(value -> scores.put(state, value));
      }
    }
    return Collections.unmodifiableMap(scores);
  }
}
