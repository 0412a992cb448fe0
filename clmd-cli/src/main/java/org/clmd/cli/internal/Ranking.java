package org.clmd.cli.internal;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.clmd.core.control.Comparison;
import org.clmd.core.control.Performance;
import org.clmd.core.model.Model;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The options and output of {@code analyze} when it compares laws. */
final class Ranking {
  static final class MeasureName implements CommandLine.ITypeConverter<Comparison.Measure> {
    @Override
    public Comparison.Measure convert(String name) {
      return Stream.of(Comparison.Measure.values())
          .filter(measure -> measure.name().replace('_', '-').equalsIgnoreCase(name))
          .findFirst()
          .orElseThrow(
              () -> new CommandLine.TypeConversionException("'" + name + "' is not a measure"));
    }
  }

  @Option(
      names = "--x0",
      paramLabel = "VALUE",
      split = ",",
      description = "Run each law from this state, and rank the laws.")
  private double[] x0 = {};

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description = "How long each run lasts (default: 10).")
  private double until = 10;

  @Option(
      names = "--target",
      paramLabel = "VALUE",
      split = ",",
      description = "The state to reach (default: the origin).")
  private double[] target = {};

  @Option(
      names = "--q",
      paramLabel = "VALUE",
      split = ",",
      description = "The cost's weight on each state (default: 1).")
  private double[] q = {};

  @Option(
      names = "--r",
      paramLabel = "VALUE",
      split = ",",
      description = "The cost's weight on each input (default: 1).")
  private double[] r = {};

  @Option(
      names = "--by",
      paramLabel = "MEASURE",
      converter = MeasureName.class,
      description = "Rank by cost (the default), settling-time, overshoot or peak-input.")
  private Comparison.Measure measure = Comparison.Measure.COST;

  boolean wanted() {
    return x0.length > 0;
  }

  List<Performance> rank(Model model, List<Sweeps.Candidate> laws) {
    Comparison comparison = Comparison.of(model, x0, until);
    comparison = target.length == 0 ? comparison : comparison.target(target);
    comparison = q.length == 0 ? comparison : comparison.stateWeights(q);
    comparison = r.length == 0 ? comparison : comparison.inputWeights(r);
    return comparison.rank(laws.stream().map(Sweeps.Candidate::law).toList(), measure);
  }

  static JsonArray json(List<Performance> ranked, List<Sweeps.Candidate> laws) {
    JsonArray entries = new JsonArray();
    for (Performance run : ranked) {
      JsonObject entry = new JsonObject();
      entry.addProperty("law", laws.get(run.index()).text());
      entry.add("parameters", Formats.json(laws.get(run.index()).parameters()));
      entry.addProperty("cost", finite(run.cost()));
      entry.addProperty("settlingTime", finite(run.settlingTime()));
      entry.addProperty("overshoot", finite(run.overshoot()));
      entry.addProperty("peakInput", finite(run.peakInput()));
      entry.addProperty("leavesData", run.leavesData());
      entry.addProperty("failure", run.failure().orElse(null));
      entries.add(entry);
    }
    return entries;
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }

  static List<List<String>> table(List<Performance> ranked, List<Sweeps.Candidate> laws) {
    List<List<String>> rows =
        new ArrayList<>(
            List.of(List.of("law", "cost", "settling time", "overshoot", "peak input", "")));
    for (Performance run : ranked) {
      rows.add(
          List.of(
              laws.get(run.index()).label(),
              Formats.brief(run.cost()),
              Formats.brief(run.settlingTime()),
              Formats.brief(run.overshoot()),
              Formats.brief(run.peakInput()),
              run.failure().orElse(run.leavesData() ? "leaves the data" : "")));
    }
    return rows;
  }
}
