package org.clmd.cli.internal;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.cli.internal.plot.LogPlots;
import org.clmd.command.internal.ColumnOptions;
import org.clmd.command.internal.Task;
import org.clmd.command.internal.Terminal;
import org.clmd.io.DataReader;
import org.clmd.io.Inspection;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "inspect",
    description = "Shows what is in logs before any fit, and a fit command to start from.",
    footer = "%nExample: clmd inspect log.csv --plot log.png")
final class InspectCommand implements Task {
  private static final int MAX_GAPS = 6;

  @Parameters(
      paramLabel = "DATA",
      arity = "1..*",
      description =
          "Text, xlsx, LabVIEW, MAT, HDF5 or NumPy files, or folders of them; - is standard input.")
  private List<Path> paths = List.of();

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Mixin private ColumnOptions columns = new ColumnOptions();
  @Mixin private PlotOption plot = new PlotOption();

  @Override
  public void run(Terminal terminal) {
    plot.check();
    Inspection found = columns.apply(DataReader.of(), terminal).inspect(paths.toArray(Path[]::new));
    List<String> command = new ArrayList<>(List.of("clmd", "fit"));
    paths.forEach(path -> command.add(path.toString()));
    command.addAll(found.fitOptions());
    if (columns.secondOrder()) {
      command.replaceAll(word -> word.equals("--measured") ? "--state" : word);
      command.add("--second-order");
    }
    command.addAll(List.of("-o", "model.clmd"));
    if (json) {
      Formats.json(terminal, json(found, command));
    } else {
      print(found, command, terminal);
    }
    plot.draw(() -> LogPlots.of(found));
  }

  private static void print(Inspection found, List<String> command, Terminal terminal) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("column", "samples", "least", "greatest", "step", "taken as", ""));
    for (Inspection.Column column : found.columns()) {
      rows.add(
          List.of(
              column.name()
                  + (column.label().isEmpty() || column.name().endsWith(column.label())
                      ? ""
                      : " (" + column.label() + ")"),
              Long.toString(column.samples()),
              Formats.brief(column.min()),
              Formats.brief(column.max()),
              Formats.brief(column.step().orElse(Double.NaN)),
              column.role().isEmpty() ? "-" : column.role(),
              column.min() == column.max() ? "constant" : column.held() ? "looks held" : ""));
    }
    terminal.table(rows);
    terminal.line("");
    found
        .data()
        .ifPresent(
            data -> {
              terminal.labelled("runs", runs(data));
              terminal.labelled(
                  "time unit", data.signals().notes().getOrDefault("unit", "as in the data"));
              terminal.labelled("gaps", gaps(found.gaps()));
            });
    found.findings().forEach(finding -> terminal.labelled("note", finding));
    terminal.labelled(
        "start from",
        command.stream().map(InspectCommand::quoted).collect(Collectors.joining(" ")));
  }

  private static String runs(Trajectories data) {
    IntSummaryStatistics sizes =
        data.list().stream().mapToInt(Trajectory::size).summaryStatistics();
    return data.size()
        + ", of "
        + sizes.getMin()
        + (sizes.getMax() > sizes.getMin() ? " to " + sizes.getMax() : "")
        + " rows, lasting "
        + Formats.brief(data.list().stream().mapToDouble(InspectCommand::duration).sum())
        + (data.size() > 1 ? " in all" : "");
  }

  private static double duration(Trajectory run) {
    return run.time(run.size() - 1) - run.time(0);
  }

  private static String gaps(List<String> gaps) {
    return gaps.isEmpty()
        ? "none"
        : gaps.size()
            + ", after "
            + Stream.concat(
                    gaps.stream().limit(MAX_GAPS),
                    Stream.of("...").filter(more -> gaps.size() > MAX_GAPS))
                .collect(Collectors.joining(", "));
  }

  /** A name from a file must stay one word, and text, when the command is pasted into a shell. */
  private static String quoted(String word) {
    return word.matches("[\\w./:,+=@%-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  private static JsonObject json(Inspection found, List<String> command) {
    JsonArray columns = new JsonArray();
    for (Inspection.Column column : found.columns()) {
      JsonObject entry = new JsonObject();
      entry.addProperty("name", column.name());
      entry.addProperty("label", column.label());
      entry.addProperty("role", column.role());
      entry.addProperty("samples", column.samples());
      entry.addProperty("min", column.min());
      entry.addProperty("max", column.max());
      entry.addProperty(
          "step", column.step().stream().filter(Double::isFinite).boxed().findAny().orElse(null));
      entry.addProperty("held", column.held());
      columns.add(entry);
    }
    JsonObject result = new JsonObject();
    result.add("columns", columns);
    result.addProperty("runs", found.data().map(Trajectories::size).orElse(0));
    result.add("gaps", Formats.json(found.gaps()));
    result.add("findings", Formats.json(found.findings()));
    result.add("command", Formats.json(command));
    return result;
  }
}
