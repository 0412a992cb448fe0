package org.clmd.spark.internal;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.clmd.api.ClmdException;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Plugins;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.AutoEstimator;
import org.clmd.core.Clmd;
import org.clmd.core.Estimator;
import org.clmd.core.internal.auto.Automatic;
import org.clmd.core.internal.auto.Basis;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.internal.paper.OccupationModel;
import org.clmd.core.internal.paper.PaperFit;
import org.clmd.core.model.Model;
import org.clmd.core.model.ScldmdModel;
import org.clmd.io.internal.table.ColumnChoice;
import org.clmd.io.internal.table.Columns;
import org.clmd.io.internal.table.RunSplitter;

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
    ColumnChoice.Plan plan =
        settings.columns.plan(new Columns("the data set", List.of(data.columns()), true), true);
    return (M) fit(estimator, settings, data, plan);
  }

  static Model fit(
      Estimator<?> estimator, SparkSettings settings, Dataset<Row> data, ColumnChoice.Plan plan) {
    int partitions =
        Math.max(
            data.rdd().getNumPartitions(), data.sparkSession().sparkContext().defaultParallelism());
    try (SortedRows rows =
        new SortedRows(
            RowParser.parse(data, plan, settings.decimal), partitions, settings.secondOrder)) {
      ClusterFit fit = new ClusterFit(settings, plan.signals().withHold(settings.hold), rows);
      return estimator instanceof AutoEstimator auto ? fit.auto(auto) : fit.paper(estimator);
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

  private Model auto(AutoEstimator estimator) {
    List<Trajectory> sample = new ArrayList<>();
    rows.stretches().forEach(stretch -> addRuns(stretch, sample));
    Basis basis =
        ((Automatic) estimator.backend(settings.backend).fit(trajectories(sample))).basis();
    Partial sum = Partial.of(rows, basis, settings.backend);
    warn(sum.dropped());
    return sum.accumulator(basis, settings.backend).solve();
  }

  /** These models hold every sample, so the rows come to the driver. */
  private Model paper(Estimator<?> estimator) {
    PaperFit.requireRoom(rows.groupCount(), rows.count, signals);
    List<Trajectory> runs = new ArrayList<>();
    warn(addRuns(rows.samples.collect(), runs));
    Model model =
        estimator
            .backend(
                new ClusterBackend(
                    JavaSparkContext.fromSparkContext(rows.samples.context()), settings.backend))
            .fit(trajectories(runs));
    // The model must outlive the cluster.
    return OccupationModel.read(
        FittedModel.of(model).archive(),
        model instanceof ScldmdModel,
        Plugins.backend(settings.backend));
  }

  private long addRuns(List<Sample> samples, List<Trajectory> runs) {
    return Sample.eachRun(
        samples.iterator(), signals.stateCount(), signals.inputCount(), runs::add);
  }

  private Trajectories trajectories(List<Trajectory> runs) {
    if (runs.isEmpty()) {
      throw new InvalidInputException("the data set " + RunSplitter.NO_RUNS);
    }
    Trajectories data = Trajectories.of(signals, runs);
    return settings.secondOrder ? Clmd.secondOrder(data) : data;
  }

  private void warn(long dropped) {
    if (dropped > 0) {
      settings.warnings.accept(RunSplitter.droppedWarning(dropped, rows.count));
    }
  }
}
