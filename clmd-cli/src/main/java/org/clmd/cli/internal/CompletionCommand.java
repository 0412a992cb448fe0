package org.clmd.cli.internal;

import org.clmd.command.internal.Task;
import org.clmd.command.internal.Terminal;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(name = "completion", description = "Prints the completion script for bash and zsh.")
final class CompletionCommand implements Task {
  @Override
  public void run(Terminal terminal) {
    terminal.out.print(AutoComplete.bash("clmd", new CommandLine(Commands.toRun())));
  }
}
