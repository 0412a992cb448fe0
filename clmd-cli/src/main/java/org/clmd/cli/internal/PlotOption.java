package org.clmd.cli.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.clmd.cli.internal.plot.Figure;
import org.clmd.cli.internal.plot.Plot;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The optional picture of a command. */
final class PlotOption {
  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description = "Also draw the result, as .png or .svg.")
  private @Nullable Path path;

  boolean given() {
    return path != null;
  }

  void check() {
    if (path != null) {
      Figure.requireWritable(path);
    }
  }

  void draw(Supplier<List<Plot>> plots) {
    if (path != null) {
      new Figure(plots.get()).write(path);
    }
  }
}
