package org.clmd.spark;

import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.clmd.api.InvalidInputException;
import org.clmd.api.NumericalException;
import org.clmd.api.Spec;
import org.clmd.core.Clmd;
import org.clmd.core.Estimator;
import org.clmd.core.model.Model;
import org.clmd.io.DataReader;
import org.clmd.spark.internal.ClusterFit;
import org.clmd.spark.internal.SparkSettings;

/**
 * Fits a model to the rows of a data set, which may be in any order and partitioning. It is
 * immutable and safe to share between threads; setters return a changed copy.
 *
 * <p>Columns are chosen as {@link DataReader} chooses them, and may hold numbers or text. Kernels
 * and rules reach the executors by their {@link Spec}, so a plug-in's jar must be there too.
 *
 * @param <M> the kind of model that it fits
 */
public final class SparkFit<M extends Model> {
  private final Estimator<M> estimator;
  private final SparkSettings settings;

  private SparkFit(Estimator<M> estimator, SparkSettings settings) {
    this.estimator = estimator;
    this.settings = settings;
  }

  /** Returns a fit by this estimator, with all its settings but the {@link #backend}. */
  public static <M extends Model> SparkFit<M> of(Estimator<M> estimator) {
    return new SparkFit<>(estimator, new SparkSettings());
  }

  private SparkFit<M> with(Consumer<SparkSettings> change) {
    SparkSettings copy = settings.copy();
    change.accept(copy);
    return new SparkFit<>(estimator, copy);
  }

  /** Sets the state columns. */
  public SparkFit<M> states(String... columns) {
    return with(s -> s.states = List.of(columns));
  }

  /** Sets the input columns; give none for a plant with no input. */
  public SparkFit<M> inputs(String... columns) {
    return with(s -> s.inputs = List.of(columns));
  }

  /** Sets the time column, of seconds or time stamps. */
  public SparkFit<M> time(String column) {
    return with(s -> s.time = column);
  }

  /** Sets the column that tells runs apart. Without one, all the rows are one run. */
  public SparkFit<M> group(String column) {
    return with(s -> s.group = column);
  }

  /** Says whether each input is constant from one sample to the next. */
  public SparkFit<M> hold(boolean hold) {
    return with(s -> s.hold = hold);
  }

  /**
   * Says whether the states are positions, as for {@link Clmd#secondOrder}. Each run must then fit
   * in one task's memory.
   */
  public SparkFit<M> secondOrder(boolean secondOrder) {
    return with(s -> s.secondOrder = secondOrder);
  }

  /** Sets the backend of the driver and the executors, in place of {@code java}. */
  public SparkFit<M> backend(String name) {
    return with(s -> s.backend = name);
  }

  /** Sends warnings, such as the count of dropped rows, here in place of the system logger. */
  public SparkFit<M> warnings(Consumer<String> listener) {
    return with(s -> s.warnings = listener);
  }

  /**
   * Fits a model, which is like any other.
   *
   * @throws InvalidInputException naming the group of a bad row, or as {@link Estimator#fit} does
   * @throws NumericalException if a kernel overflows
   */
  public M fit(Dataset<Row> rows) {
    return ClusterFit.run(estimator, settings, rows);
  }
}
