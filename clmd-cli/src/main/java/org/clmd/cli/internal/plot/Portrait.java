package org.clmd.cli.internal.plot;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.core.control.Analysis;
import org.clmd.core.control.Equilibrium;
import org.clmd.core.model.ClosedLoop;
import org.clmd.core.model.Coverage;
import org.clmd.core.model.Integration;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** A closed loop's paths and equilibria, drawn over the data. */
public final class Portrait {
  private static final int PATHS = 16;
  private static final int STEPS = 400;
  private static final int MAX_PAIRS = 6;
  private static final Integration INTEGRATION =
      Integration.defaults().tolerance(1e-6).bound(10).maxEvaluations(20_000);

  private Portrait() {}

  /** Returns the phase line of one state, or else planes that pair state i with state i + n/2. */
  public static List<Plot> of(ClosedLoop loop, Analysis analysis, double span) {
    int n = loop.plant().signals().stateCount();
    if (n == 1) {
      return List.of(line(loop, analysis));
    }
    Coverage coverage = loop.plant().coverage();
    List<List<double[]>> paths =
        Stream.of(analysis.samples())
            .limit(PATHS)
            .map(start -> loop.predict(start, Prediction.grid(0, span, span / STEPS), INTEGRATION))
            .map(
                path ->
                    IntStream.range(0, path.size())
                        .mapToObj(path::state)
                        .takeWhile(coverage::contains)
                        .toList())
            .toList();
    return IntStream.range(0, Math.min(MAX_PAIRS, (n + 1) / 2))
        .mapToObj(i -> plane(loop.plant(), analysis, paths, i, i + n / 2))
        .toList();
  }

  private static Plot plane(
      Plant plant, Analysis analysis, List<List<double[]>> paths, int i, int j) {
    List<String> names = plant.signals().states();
    CurvePlot plot = new CurvePlot("phase portrait", names.get(i), names.get(j));
    List<double[]> data = List.of(plant.coverage().samples());
    plot.points("data", CurvePlot.GREY, SeriesMarkers.CIRCLE, column(data, i), column(data, j));
    for (int p = 0; p < paths.size(); p++) {
      plot.line(p == 0 ? "paths" : "", 0, column(paths.get(p), i), column(paths.get(p), j));
    }
    addEquilibria(plot, analysis, i, x -> x[j]);
    return plot;
  }

  private static Plot line(ClosedLoop loop, Analysis analysis) {
    String name = loop.plant().signals().states().get(0);
    CurvePlot plot = new CurvePlot("phase line", name, "d" + name + "/dt");
    double[] data = column(List.of(loop.plant().coverage().samples()), 0);
    Arrays.sort(data);
    plot.points("data", CurvePlot.GREY, SeriesMarkers.CIRCLE, data, new double[data.length]);
    plot.line(
        "closed loop",
        0,
        data,
        Arrays.stream(data).map(x -> loop.field(new double[] {x})[0]).toArray());
    addEquilibria(plot, analysis, 0, x -> 0);
    return plot;
  }

  private static void addEquilibria(
      CurvePlot plot, Analysis analysis, int i, ToDoubleFunction<double[]> height) {
    for (boolean stable : new boolean[] {true, false}) {
      List<double[]> states =
          analysis.equilibria().stream()
              .filter(e -> e.stable() == stable)
              .map(Equilibrium::state)
              .toList();
      plot.points(
          stable ? "stable" : "unstable",
          stable ? 6 : 1,
          stable ? SeriesMarkers.SQUARE : SeriesMarkers.TRIANGLE_UP,
          column(states, i),
          states.stream().mapToDouble(height).toArray());
    }
  }

  private static double[] column(List<double[]> states, int i) {
    return states.stream().mapToDouble(x -> x[i]).toArray();
  }
}
