package org.clmd.cli.internal.plot;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.io.Inspection;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** The plots of a log: each signal as it was read, with what a fit would set aside. */
public final class LogPlots {
  private static final int MAX_RUNS = 20;

  private LogPlots() {}

  public static List<Plot> of(Inspection found) {
    Trajectories data =
        found
            .data()
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "there is nothing to draw, since the runs could not be read"));
    Trajectories cleaned = found.cleaned().orElse(data);
    List<Plot> plots = new ArrayList<>();
    for (int i = 0; i < data.signals().stateCount(); i++) {
      // Cleaning splits a run where an input is unknown, and then the rows no longer pair.
      plots.add(state(data, cleaned.sampleCount() == data.sampleCount() ? cleaned : data, i));
    }
    for (int j = 0; j < data.signals().inputCount(); j++) {
      int input = j;
      CurvePlot plot = plot(data, "input ", data.signals().inputs().get(j));
      for (int r = 0; r < Math.min(MAX_RUNS, data.size()); r++) {
        Trajectory run = data.get(r);
        plot.line(
            "",
            1,
            times(data, r, IntStream.range(0, run.size())),
            IntStream.range(0, run.size()).mapToDouble(k -> run.input(k, input)).toArray());
      }
      plots.add(plot);
    }
    return plots;
  }

  private static Plot state(Trajectories data, Trajectories cleaned, int i) {
    CurvePlot plot = plot(data, "", data.signals().states().get(i));
    String legend = "set aside";
    for (int r = 0; r < Math.min(MAX_RUNS, data.size()); r++) {
      Trajectory run = data.get(r);
      Trajectory clean = cleaned.get(r);
      int[] read = IntStream.range(0, run.size()).filter(k -> run.measured(k, i)).toArray();
      int[] aside = IntStream.of(read).filter(k -> !clean.measured(k, i)).toArray();
      plot.line(
          "",
          0,
          times(data, r, IntStream.of(read)),
          IntStream.of(read).mapToDouble(k -> run.state(k, i)).toArray());
      plot.points(
          legend,
          3,
          SeriesMarkers.CIRCLE,
          times(data, r, IntStream.of(aside)),
          IntStream.of(aside).mapToDouble(k -> run.state(k, i)).toArray());
      legend = aside.length > 0 ? "" : legend;
    }
    return plot;
  }

  private static CurvePlot plot(Trajectories data, String kind, String name) {
    String which = data.size() > MAX_RUNS ? " (" + MAX_RUNS + " of " + data.size() + " runs)" : "";
    return new CurvePlot(kind + name + which, data.size() > 1 ? "t, run after run" : "t", name);
  }

  /** Returns the times of some of run r's samples, with each run drawn after the one before. */
  private static double[] times(Trajectories data, int r, IntStream samples) {
    Trajectory run = data.get(r);
    double before =
        data.list().subList(0, r).stream()
            .mapToDouble(other -> other.time(other.size() - 1) - other.time(0))
            .sum();
    double shift = data.get(0).time(0) + before - run.time(0);
    return samples.mapToDouble(k -> run.time(k) + shift).toArray();
  }
}
