package org.clmd.io;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.clmd.api.Trajectories;
import org.jspecify.annotations.Nullable;

/**
 * What clmd sees in logs before any fit; see {@link DataReader#inspect}.
 *
 * @since 1.1.0
 */
public final class Inspection {
  /**
   * A column, tag or path that holds numbers.
   *
   * @param label the short name that it also answers to, such as Simulink's label, or ""
   * @param role state, measured or input, as {@link #fitOptions} has it, or "" if it is left out
   * @param step the median time between its samples, if it has times
   * @param held whether it keeps its value between steps, as a held input does
   * @since 1.1.0
   */
  public record Column(
      String name,
      String label,
      String role,
      long samples,
      double min,
      double max,
      OptionalDouble step,
      boolean held) {}

  private final List<Column> columns;
  private final @Nullable Trajectories data;
  private final @Nullable Trajectories cleaned;
  private final List<String> gaps;
  private final List<String> findings;
  private final List<String> fitOptions;

  Inspection(
      List<Column> columns,
      @Nullable Trajectories data,
      @Nullable Trajectories cleaned,
      List<String> gaps,
      List<String> findings,
      List<String> fitOptions) {
    this.columns = List.copyOf(columns);
    this.data = data;
    this.cleaned = cleaned;
    this.gaps = List.copyOf(gaps);
    this.findings = List.copyOf(findings);
    this.fitOptions = List.copyOf(fitOptions);
  }

  /** Returns the columns of numbers, other than times and groups. */
  public List<Column> columns() {
    return columns;
  }

  /**
   * Returns the runs as the proposed options read them, or the first part of a log that is larger
   * than the heap. If they cannot be read, a finding says why.
   */
  public Optional<Trajectories> data() {
    return Optional.ofNullable(data);
  }

  /**
   * Returns those runs as a fit would use them: false readings unmeasured, and angles unwrapped.
   */
  public Optional<Trajectories> cleaned() {
    return Optional.ofNullable(cleaned);
  }

  /** Returns the places after which time leaps, so that a fit does not integrate on. */
  public List<String> gaps() {
    return gaps;
  }

  /**
   * Returns sentences on what reading mended, and on spikes, stuck or clipped stretches and wraps.
   */
  public List<String> findings() {
    return findings;
  }

  /**
   * Returns the arguments of a {@code clmd fit} to start from. Roles that were not given are
   * guesses.
   */
  public List<String> fitOptions() {
    return fitOptions;
  }
}
