package org.clmd.core.control;

import java.util.ArrayList;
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
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.model.Coverage;
import org.clmd.core.model.Prediction;

/** What a {@link Validator} found. A run that diverged leaves the whole without scores. */
public final class Validation {
  /** The scored samples of one trajectory, as far as its prediction went. */
  public static final class Run {
    private final String name;
    private final double[] times;
    private final Matrix measured;
    private final Matrix predicted;
    private final Scored source;
    private final Optional<String> failure;

    private Run(Scored source, Optional<String> failure) {
      Trajectory run = source.run;
      List<Point> points = source.points;
      name = run.name();
      times = points.stream().mapToDouble(point -> run.time(point.sample)).toArray();
      int p = source.turns.length;
      measured = Dense.tabulate(p, times.length, (i, k) -> run.state(points.get(k).sample, i));
      predicted =
          Dense.tabulate(
              p,
              times.length,
              (i, k) -> {
                double y = points.get(k).reading.get(0, i);
                double error = y - measured.get(i, k);
                return y - (error - Sizes.wrap(error, source.turns[i]));
              });
      this.source = source;
      this.failure = failure;
    }

    /** Returns the places in {@link #times} at which output i was really measured. */
    private IntStream real(int i) {
      return IntStream.range(0, times.length)
          .filter(k -> source.run.measured(source.points.get(k).sample, i));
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

  private record Point(int sample, Matrix reading, Matrix state, Matrix input) {}

  /** Collects the predictions of one run. */
  static final class Scored {
    private final Trajectory run;
    private final double[] turns;
    private final List<Point> points = new ArrayList<>();

    /** Takes for each output the turn modulo which it is scored, or 0. */
    Scored(Trajectory run, double[] turns) {
      this.run = run;
      this.turns = turns;
    }

    /**
     * Takes a path that began at sample {@code origin}, from sample {@code first} on.
     *
     * @throws NumericalException if the path stopped early, once its valid part is taken
     */
    void add(Prediction path, int origin, int first) {
      for (int k = first - origin; k < path.size(); k++) {
        points.add(
            new Point(
                origin + k,
                Dense.row(path.reading(k)),
                Dense.row(path.state(k)),
                Dense.row(path.arrivingInput(k))));
      }
      if (path.reason().isPresent()) {
        throw new NumericalException(path.reason().get());
      }
    }

    Run run(Optional<String> failure) {
      return new Run(this, failure);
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
    List<Point> all = runs.stream().flatMap(run -> run.source.points.stream()).toList();
    int judged = Math.min(MAX_JUDGED, all.size());
    long outside =
        IntStream.range(0, judged)
            .mapToObj(k -> all.get((int) ((long) k * all.size() / judged)))
            .filter(point -> !coverage.contains(point.state.data(), point.input.data()))
            .count();
    return outside == 0
        ? Optional.empty()
        : Optional.of(
            "the prediction is outside the region that the model's data cover at "
                + outside
                + " of "
                + judged
                + (judged < all.size() ? " evenly spread samples" : " samples"));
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
