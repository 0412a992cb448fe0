package org.clmd.cli.internal;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.clmd.api.InvalidInputException;
import org.clmd.command.internal.Task;
import org.clmd.command.internal.Terminal;
import org.clmd.core.control.Analysis;
import org.clmd.core.model.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "analyze",
    description =
        "Finds a law's equilibria, their margins and their regions of attraction, or ranks several laws.",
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

  @Mixin private ControllerOptions running = new ControllerOptions();
  @Mixin private Ranking ranking = new Ranking();

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Override
  public void run(Terminal terminal) {
    Model model = source.load(terminal);
    List<Sweeps.Candidate> laws = laws(model);
    if (laws.size() > 1 && !ranking.wanted()) {
      throw new InvalidInputException(
          "to compare " + laws.size() + " laws, give the state to start from with --x0");
    }
    JsonObject result = new JsonObject();
    if (laws.size() == 1 && (laws.get(0).law().timeInvariant() || !ranking.wanted())) {
      Analysis analysis = Analysis.of(model, laws.get(0).law());
      if (json) {
        result.add("equilibria", Equilibria.json(analysis, model));
        result.addProperty("sampleCount", analysis.samples().length);
      } else {
        print(terminal, analysis, model);
      }
    }
    if (ranking.wanted()) {
      Ranking.Result ranked = ranking.rank(model, laws, terminal);
      if (json) {
        result.add("ranking", Ranking.json(ranked));
        result.addProperty("until", ranked.until());
      } else {
        terminal.table(Ranking.table(ranked));
      }
    }
    if (json) {
      Formats.json(terminal, result);
    }
    model.warnings().forEach(terminal::warn);
  }

  private List<Sweeps.Candidate> laws(Model model) {
    List<Sweeps.Candidate> laws = new ArrayList<>();
    running
        .designed(model)
        .ifPresent(law -> laws.add(new Sweeps.Candidate("--controller", Map.of(), law)));
    if (!texts.isEmpty()) {
      laws.addAll(Sweeps.expand(texts, sweeps, (text, point) -> running.parse(model, text, point)));
    }
    return laws.isEmpty()
        ? List.of(new Sweeps.Candidate("", Map.of(), running.controller(model, null)))
        : laws;
  }

  private static void print(Terminal terminal, Analysis analysis, Model model) {
    if (analysis.equilibria().isEmpty()) {
      terminal.line("no equilibrium inside the region that the data cover");
      return;
    }
    terminal.table(Equilibria.table(analysis, model));
    List<List<String>> margins = Equilibria.margins(analysis.equilibria(), model);
    if (margins.size() > 1) {
      terminal.table(margins);
    }
  }
}
