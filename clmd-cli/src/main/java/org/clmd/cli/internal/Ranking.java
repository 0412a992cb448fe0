package org.clmd.cli.internal;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.clmd.api.Execution;
import org.clmd.command.internal.Terminal;
import org.clmd.core.control.Comparison;
import org.clmd.core.control.Equilibrium;
import org.clmd.core.control.Performance;
import org.clmd.core.model.Model;
import org.clmd.io.DataReader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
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

  @Mixin private StartOptions start = new StartOptions();

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description = "How long each run lasts (default: ten of the plant's time constants).")
  private @Nullable Double until;

  @Option(
      names = "--target",
      paramLabel = "VALUE",
      split = ",",
      description = "The state, or outputs, to reach (default: the origin).")
  private double[] target = {};

  @Option(
      names = "--q",
      paramLabel = "VALUE",
      split = ",",
      description = "The cost's weight on each state or output (default: 1).")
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

  /** Laws in order of merit, and how long each ran. */
  record Result(List<Performance> ranked, List<Sweeps.Candidate> laws, double until) {}

  boolean wanted() {
    return start.given();
  }

  Result rank(Model model, List<Sweeps.Candidate> laws, Terminal terminal) {
    double[] x0 = start.state(model, () -> DataReader.forModel(model).warnings(terminal::warn));
    double span = until == null ? Comparison.timeSpan(model, x0) : until;
    Comparison comparison = Comparison.of(model, x0, span);
    comparison = target.length == 0 ? comparison : comparison.target(target);
    comparison = q.length == 0 ? comparison : comparison.stateWeights(q);
    comparison = r.length == 0 ? comparison : comparison.inputWeights(r);
    List<Performance> ranked =
        comparison.rankControllers(laws.stream().map(Sweeps.Candidate::law).toList(), measure);
    // Each remembers its equilibrium, so they are all found here, on every thread.
    Execution.parallel().forEach(ranked.size(), i -> ranked.get(i).equilibrium());
    return new Result(ranked, laws, span);
  }

  static JsonArray json(Result result) {
    List<Sweeps.Candidate> laws = result.laws;
    JsonArray entries = new JsonArray();
    for (Performance run : result.ranked) {
      JsonObject entry = new JsonObject();
      entry.addProperty("law", laws.get(run.index()).text());
      entry.add("parameters", Formats.json(laws.get(run.index()).parameters()));
      entry.addProperty("cost", Formats.finite(run.cost()));
      entry.addProperty("settlingTime", Formats.finite(run.settlingTime()));
      entry.addProperty("overshoot", Formats.finite(run.overshoot()));
      entry.addProperty("peakInput", Formats.finite(run.peakInput()));
      entry.addProperty("leavesData", run.leavesData());
      entry.addProperty("failure", run.failure().orElse(null));
      entry.addProperty("stable", run.equilibrium().map(Equilibrium::stable).orElse(null));
      entries.add(entry);
    }
    return entries;
  }

  static List<List<String>> table(Result result) {
    List<Sweeps.Candidate> laws = result.laws;
    List<List<String>> rows =
        new ArrayList<>(
            List.of(
                List.of(
                    "law",
                    "cost to t = " + Formats.brief(result.until),
                    "settling time",
                    "overshoot",
                    "peak input",
                    "stability",
                    "")));
    for (Performance run : result.ranked) {
      rows.add(
          List.of(
              laws.get(run.index()).label(),
              Formats.brief(run.cost()),
              Formats.brief(run.settlingTime()),
              Formats.brief(run.overshoot()),
              Formats.brief(run.peakInput()),
              run.equilibrium().map(Equilibria::stability).orElse("-"),
              run.failure().orElse(run.leavesData() ? "leaves the data" : "")));
    }
    return rows;
  }
}
