package org.clmd.cli.internal;

import java.util.List;
import org.clmd.api.Plugins;
import org.clmd.command.internal.Task;
import org.clmd.command.internal.Terminal;
import picocli.CommandLine.Command;

@Command(
    name = "plugins",
    description = "Lists the kernels, rules and backends found, and says whether SIMD is on.")
final class PluginsCommand implements Task {
  @Override
  public void run(Terminal terminal) {
    terminal.table(
        Plugins.list().stream()
            .map(
                entry ->
                    List.of(
                        entry.kind(),
                        entry.name(),
                        (entry.available() ? "" : "unavailable: ") + entry.description()))
            .toList());
  }
}
