package org.clmd.cli.internal;

import java.util.Locale;
import org.clmd.command.internal.Task;
import org.clmd.command.internal.Terminal;
import org.clmd.core.model.GramMatrix;
import org.clmd.core.model.Model;
import org.clmd.core.model.PaperModel;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "info",
    description =
        "Prints a model's summary and range, and the rank and condition of its Gram matrices.")
final class InfoCommand implements Task {
  @Mixin private ModelOptions source = new ModelOptions();

  @Override
  public void run(Terminal terminal) {
    Model model = source.load();
    model.summary().forEach(terminal::labelled);
    model.warnings().forEach(terminal::warn);
    terminal.labelled(
        "data cover",
        Formats.brief(model.coverage().lower()) + " to " + Formats.brief(model.coverage().upper()));
    if (model instanceof PaperModel paper) {
      terminal.labelled("range Gram", describe(paper.rangeGram()));
      terminal.labelled("control Gram", describe(paper.controlGram()));
    }
  }

  private static String describe(GramMatrix gram) {
    return String.format(Locale.ROOT, "rank %d, condition %.2e", gram.rank(), gram.condition());
  }
}
