package org.clmd.spark.internal;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.clmd.api.ClmdException;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Plugins;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.Clmd;
import org.clmd.core.Estimator;
import org.clmd.core.internal.door.Fold;
import org.clmd.core.internal.door.Models;
import org.clmd.core.model.Model;
import org.clmd.io.internal.door.Runs;
import org.clmd.io.internal.door.Selection;

/** One fit on a cluster: sort the rows, then fold them into a basis or assemble Gram matrices. */
public final class ClusterFit {
  private final SparkSettings settings;
  private final Signals signals;
  private final SortedRows rows;

  private ClusterFit(SparkSettings settings, Signals signals, SortedRows rows) {
    this.settings = settings;
    this.signals = signals;
    this.rows = rows;
  }

  @SuppressWarnings("unchecked") // Each branch gives a model of the estimator's own method.
  public static <M extends Model> M run(
      Estimator<M> estimator, SparkSettings settings, Dataset<Row> data) {
    Selection.Plan plan =
        new Selection(settings.states, settings.inputs, settings.time, null, settings.group)
            .plan("the data set", List.of(data.columns()));
    return (M) fit(estimator, settings, data, plan);
  }

  static Model fit(
      Estimator<?> estimator, SparkSettings settings, Dataset<Row> data, Selection.Plan plan) {
    int partitions =
        Math.max(
            data.rdd().getNumPartitions(), data.sparkSession().sparkContext().defaultParallelism());
    try (SortedRows rows =
        new SortedRows(
            RowParser.parse(data, plan, settings.decimal), partitions, settings.secondOrder)) {
      ClusterFit fit = new ClusterFit(settings, plan.signals().withHold(settings.hold), rows);
      return Fold.serves(estimator) ? fit.fold(estimator) : fit.gather(estimator);
    } catch (Exception e) {
      // Spark wraps a task's failure, in an exception that Java does not know to be thrown.
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof ClmdException own) {
          throw own;
        }
      }
      throw e;
    }
  }

  private Model fold(Estimator<?> estimator) {
    List<Trajectory> sample = new ArrayList<>();
    long dropped = 0;
    for (List<Sample> stretch :
        TuningSample.of(rows, signals.stateCount() + signals.inputCount())) {
      dropped += addRuns(stretch, sample);
    }
    Trajectories data = trajectories(sample);
    Model tuned = estimator.backend(settings.backend).fit(data);
    if (rows.count <= settings.driverRows) {
      warn(dropped);
      return tuned;
    }
    if (tuned.hidesStates()) {
      settings.warnings.accept(
          "hidden states (--measured) are fitted on the driver, to a sample of "
              + data.sampleCount()
              + " of the "
              + rows.count
              + " rows");
      return tuned;
    }
    Fold fold = Fold.of(tuned);
    Partial total = Partial.of(rows, fold, settings.backend);
    if (total.dropped() > rows.count / 2) {
      throw new InvalidInputException(
          total.dropped()
              + " of the "
              + rows.count
              + " rows have an empty cell or stand alone; on a cluster, signals must share one rate, so resample them or use clmd fit");
    }
    warn(total.dropped());
    return Models.runAs(tuned, total.sum(fold, settings.backend).solve());
  }

  /** These models hold every sample, so the rows come to the driver. */
  private Model gather(Estimator<?> estimator) {
    Models.requireRoomForSamples(rows.groupCount(), rows.count, signals);
    List<Trajectory> runs = new ArrayList<>();
    warn(addRuns(rows.samples.collect(), runs));
    Model model =
        estimator
            .backend(
                new ClusterBackend(
                    JavaSparkContext.fromSparkContext(rows.samples.context()), settings.backend))
            .fit(trajectories(runs));
    // The model must outlive the cluster.
    return Models.restore(
        Models.store(model),
        Plugins.backend(settings.backend),
        Execution.serial().withThreads(Models.settings(model).threads()));
  }

  private long addRuns(List<Sample> samples, List<Trajectory> runs) {
    return Sample.eachRun(
        samples.iterator(), signals.stateCount(), signals.inputCount(), runs::add);
  }

  private Trajectories trajectories(List<Trajectory> runs) {
    if (runs.isEmpty()) {
      throw new InvalidInputException("the data set " + Runs.NONE);
    }
    Trajectories data = Trajectories.of(signals, runs);
    return settings.secondOrder ? Clmd.secondOrder(data) : data;
  }

  private void warn(long dropped) {
    if (dropped > 0) {
      settings.warnings.accept(Runs.droppedWarning(dropped, rows.count));
    }
  }
}
