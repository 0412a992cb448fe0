package org.clmd.cli.internal.plot;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.core.control.Analysis;
import org.clmd.core.control.Equilibrium;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Integration;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;
import org.clmd.core.model.StateSpaceController;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** A closed loop's paths and equilibria, drawn over the data in terms of the plant's readings. */
public final class Portrait {
  private static final int PATHS = 16;
  private static final int STEPS = 400;
  private static final int MAX_PAIRS = 6;

  /** The evaluations allowed to a path, and to each period or dead time in it. */
  private static final int BUDGET = 20_000;

  private static final int BUDGET_PER_SPAN = 200;

  private final Plant plant;
  private final Analysis analysis;
  private final List<double[]> data;
  private final double[] turns;
  private final double[] middle;

  private Portrait(Plant plant, Analysis analysis) {
    this.plant = plant;
    this.analysis = analysis;
    double[][] states = plant.coverage().samples();
    double[][] inputs = plant.coverage().inputSamples();
    data =
        IntStream.range(0, states.length)
            .mapToObj(k -> plant.reading(states[k], inputs[k]))
            .toList();
    turns = plant.hidesStates() ? new double[plant.readings().size()] : plant.periods();
    middle =
        IntStream.range(0, plant.signals().stateCount())
            .mapToDouble(i -> DoubleStream.of(Centre.extent(plant, i)).sum() / 2)
            .toArray();
  }

  /**
   * Returns planes that pair each reading of the first half with its like in the second, as
   * positions with velocities. A lone reading gets its phase line if that is all of the loop's
   * state, and else its paths in time.
   */
  public static List<Plot> of(
      Plant plant, StateSpaceController controller, Analysis analysis, double span) {
    Portrait portrait = new Portrait(plant, analysis);
    int p = plant.readings().size();
    double delay = DoubleStream.of(plant.delays()).filter(time -> time > 0).min().orElse(0);
    Optional<ControlLaw> law = controller.staticLaw().filter(any -> controller.period() == 0);
    if (p == 1 && !plant.hidesStates() && delay == 0 && law.isPresent()) {
      return List.of(portrait.line(law.get()));
    }
    double cut = controller.period() > 0 ? controller.period() : delay;
    Integration settings =
        Integration.defaults()
            .tolerance(1e-6)
            .bound(10)
            .maxEvaluations(BUDGET + (cut > 0 ? BUDGET_PER_SPAN * (long) (span / cut) : 0));
    List<Prediction> paths =
        Stream.of(analysis.samples())
            .limit(PATHS)
            .map(
                start ->
                    plant
                        .closeLoop(controller)
                        .predict(start, Prediction.grid(0, span, span / STEPS), settings))
            .toList();
    return p == 1
        ? List.of(portrait.inTime(paths))
        : IntStream.range(0, Math.min(MAX_PAIRS, (p + 1) / 2))
            .mapToObj(i -> portrait.plane(paths, i, i + p / 2))
            .toList();
  }

  private Plot plane(List<Prediction> paths, int i, int j) {
    CurvePlot plot =
        new CurvePlot("phase portrait", plant.readings().get(i), plant.readings().get(j));
    plot.points("data", CurvePlot.GREY, SeriesMarkers.CIRCLE, column(data, i), column(data, j));
    for (int p = 0; p < paths.size(); p++) {
      List<double[]> path = covered(paths.get(p));
      double[] across = column(path, i);
      double[] up = column(path, j);
      double[] broken =
          IntStream.range(0, up.length)
              .mapToDouble(k -> wraps(across, k, i) || wraps(up, k, j) ? Double.NaN : up[k])
              .toArray();
      plot.line(p == 0 ? "paths" : "", 0, across, broken);
    }
    addEquilibria(plot, points -> column(points, i), points -> column(points, j));
    return plot;
  }

  private Plot inTime(List<Prediction> paths) {
    CurvePlot plot = new CurvePlot("paths from recorded states", "t", plant.readings().get(0));
    for (Prediction path : paths) {
      double[] values = covered(path).stream().mapToDouble(y -> y[0]).toArray();
      plot.line("", 0, Arrays.copyOf(path.times(), values.length), values);
    }
    double end = paths.stream().mapToDouble(path -> path.time(path.size() - 1)).max().orElse(0);
    addEquilibria(
        plot,
        points -> points.stream().mapToDouble(y -> end).toArray(),
        points -> column(points, 0));
    return plot;
  }

  private Plot line(ControlLaw law) {
    String name = plant.readings().get(0);
    CurvePlot plot = new CurvePlot("phase line", name, "d" + name + "/dt");
    double[] values = DoubleStream.of(column(data, 0)).sorted().toArray();
    plot.points("data", CurvePlot.GREY, SeriesMarkers.CIRCLE, values, new double[values.length]);
    plot.line(
        "closed loop",
        0,
        values,
        DoubleStream.of(values)
            .mapToObj(x -> new double[] {x})
            .mapToDouble(x -> plant.field(x, law.input(0, x))[0])
            .toArray());
    addEquilibria(plot, points -> column(points, 0), points -> new double[points.size()]);
    return plot;
  }

  /** Returns a path's readings until it leaves the data. */
  private List<double[]> covered(Prediction path) {
    return IntStream.range(0, path.size())
        .takeWhile(k -> plant.coverage().contains(path.state(k)))
        .mapToObj(path::reading)
        .toList();
  }

  private void addEquilibria(
      CurvePlot plot,
      Function<List<double[]>, double[]> across,
      Function<List<double[]>, double[]> up) {
    List<double[]> line = points(e -> e.dimension() > 0);
    plot.points("line of rest", 2, SeriesMarkers.DIAMOND, across.apply(line), up.apply(line));
    List<double[]> stable = points(Equilibrium::stable);
    plot.points("stable", 6, SeriesMarkers.SQUARE, across.apply(stable), up.apply(stable));
    List<double[]> others = points(e -> e.dimension() == 0 && !e.stable());
    plot.points("not stable", 1, SeriesMarkers.TRIANGLE_UP, across.apply(others), up.apply(others));
  }

  private List<double[]> points(Predicate<Equilibrium> kind) {
    return analysis.equilibria().stream().filter(kind).flatMap(e -> Stream.of(e.points())).toList();
  }

  /** Returns one reading; an angle is drawn within the turn about the middle of the data. */
  private double[] column(List<double[]> readings, int i) {
    return readings.stream()
        .mapToDouble(
            y -> turns[i] > 0 ? middle[i] + Math.IEEEremainder(y[i] - middle[i], turns[i]) : y[i])
        .toArray();
  }

  private boolean wraps(double[] values, int k, int i) {
    return k > 0 && turns[i] > 0 && Math.abs(values[k] - values[k - 1]) > turns[i] / 2;
  }
}
