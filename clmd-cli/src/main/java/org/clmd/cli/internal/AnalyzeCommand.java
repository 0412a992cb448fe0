package org.clmd.cli.internal;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Signals;
import org.clmd.command.internal.Task;
import org.clmd.command.internal.Terminal;
import org.clmd.core.control.Analysis;
import org.clmd.core.control.Equilibrium;
import org.clmd.core.control.Performance;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "analyze",
    description =
        "Finds a law's equilibria and their regions of attraction, or ranks several laws.",
    footer =
        "%nExample: clmd analyze plant.clmd --feedback \"-k*x1-x2\" --sweep k=0:5:100 --x0 1,0")
final class AnalyzeCommand implements Task {
  @Mixin private ModelOptions source = new ModelOptions();

  @Option(
      names = "--feedback",
      paramLabel = "LAW",
      description = Commands.LAW + " Repeat it to compare laws.")
  private List<String> texts = List.of();

  @Option(
      names = "--sweep",
      paramLabel = "NAME=FROM:TO:COUNT",
      description = "Evenly spaced values of a parameter of the law. Repeat it for a grid.")
  private List<String> sweeps = List.of();

  @Mixin private Ranking ranking = new Ranking();

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Override
  public void run(Terminal terminal) {
    Model model = source.load();
    List<Sweeps.Candidate> laws =
        texts.isEmpty()
            ? List.of(new Sweeps.Candidate("", Map.of(), ModelOptions.law(model, null)))
            : Sweeps.expand(texts, sweeps, model.signals());
    if (laws.size() > 1 && !ranking.wanted()) {
      throw new InvalidInputException(
          "to compare " + laws.size() + " laws, give the state to start from with --x0");
    }
    JsonObject result = new JsonObject();
    if (laws.size() == 1 && (laws.get(0).law() instanceof Feedback || !ranking.wanted())) {
      Analysis analysis =
          Analysis.of(model, ModelOptions.feedback(laws.get(0).law(), "finding equilibria"));
      if (json) {
        result.add("equilibria", json(analysis));
        result.addProperty("sampleCount", analysis.samples().length);
      } else if (analysis.equilibria().isEmpty()) {
        terminal.line("no equilibrium inside the region that the data cover");
      } else {
        terminal.table(table(analysis, model.signals()));
      }
    }
    if (ranking.wanted()) {
      List<Performance> ranked = ranking.rank(model, laws);
      if (json) {
        result.add("ranking", Ranking.json(ranked, laws));
      } else {
        terminal.table(Ranking.table(ranked, laws));
      }
    }
    if (json) {
      Formats.json(terminal, result);
    }
    model.warnings().forEach(terminal::warn);
  }

  private static JsonArray json(Analysis analysis) {
    JsonArray entries = new JsonArray();
    for (Equilibrium equilibrium : analysis.equilibria()) {
      JsonObject entry = new JsonObject();
      entry.add("state", Formats.json(equilibrium.state()));
      entry.add("eigenvalues", Formats.pairs(equilibrium.eigenvalues()));
      entry.addProperty("stable", equilibrium.stable());
      entry.addProperty("marginal", equilibrium.marginal());
      entry.add("attracts", Formats.json(analysis.attractedTo(equilibrium)));
      entries.add(entry);
    }
    return entries;
  }

  static List<List<String>> table(Analysis analysis, Signals signals) {
    List<List<String>> rows =
        new ArrayList<>(
            List.of(
                List.of(
                    "equilibrium (" + String.join(", ", signals.states()) + ")",
                    "stability",
                    "attracts",
                    "eigenvalues")));
    for (Equilibrium e : analysis.equilibria()) {
      rows.add(
          List.of(
              Formats.brief(e.state()),
              e.stable() ? "stable" : e.marginal() ? "marginal" : "unstable",
              analysis.attractedTo(e).length + " of " + analysis.samples().length + " samples",
              Formats.brief(e.eigenvalues())));
    }
    return rows;
  }
}
